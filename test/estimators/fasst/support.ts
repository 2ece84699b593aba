import { fasst } from '../../../src/estimators/fasst/index.js';
import { knownBiology } from '../../../src/harness/assumptions.js';
import { simulateHistory } from '../../../src/harness/replicate.js';
import { randomStreams } from '../../../src/numerics/random-streams.js';
import { override, withoutNulls } from '../../../src/settings/override.js';
import { parseSettings } from '../../../src/settings/parse-settings.js';
import { designFor } from '../../support/simulation.js';

/** A short-lived stock on a coarse grid, so that a fit takes a moment. */
export const STOCK = {
  type: 'fasst',
  maxAge: 2,
  grid: { to: 120, width: 10 },
  growth: { linf: 85, k: 0.9, dispersion: { perGrowth: 0.5, constant: 20 } },
  mass: { a: 2e-5, b: 3 },
  maturity: { type: 'knife-edge', length: 45 },
  naturalMortality: 1.5,
  recruitment: { r0: 1e6, steepness: 0.8, length: 15 },
  zones: { north: { recruitShare: 2 }, south: { recruitShare: 1 } },
  movement: { strait: { between: ['north', 'south'], rate: [1, 0.5] } },
  fleets: {
    hook: { selectivity: { type: 'logistic', l50: 45, l95: 60 }, fishing: [0.6, 1.6, 1] },
    net: {
      selectivity: { type: 'dome', peakLength: 32, leftSd: 10, rightSd: 15 },
      zones: { north: 1 },
      fishing: [0.5, 0.2, 0.6],
    },
  },
  history: { firstYear: 2001, years: 3 },
};

const sample = { sampleSize: 1e6, byZone: true, months: [3, 9] };
const programme = {
  fleet: 'hook',
  releases: 1e5,
  years: [2001, 2001],
  yearsFollowed: 1,
  shedding: 0.1,
  reporting: 0.7,
};

export const OBSERVATION = {
  catch: { monthly: true, byZone: true },
  effort: { monthly: true, byZone: true },
  lengths: { hook: sample, net: sample },
  tags: { upper: { ...programme, zones: ['north'] }, lower: { ...programme, zones: ['south'] } },
};

export const QUICK = { standardErrors: false, residuals: true };

/** The miniature's truth and data under some changes, and the settings that a study would make of any given. */
export function miniature(stock = {}, observation = {}) {
  const design = designFor(
    withoutNulls(override(STOCK, stock)),
    withoutNulls(override(OBSERVATION, observation)),
  );
  const { data, truth } = simulateHistory(design, randomStreams(1, 1));
  const assumed = (settings = {}) =>
    fasst.assume(
      parseSettings(fasst.settings, settings),
      knownBiology(design, () => truth),
    );
  return { data, truth, assumed };
}

/** Every feature of the model that needs no chance. */
export const ORNATE = {
  grid: { from: 5, to: 125 },
  growth: { anabolicExponent: 2.1, catabolicExponent: 3.1, season: [2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1] },
  maturity: { type: null, length: null, shareOfLinf: 0.55 },
  femaleShare: 0.5,
  naturalMortality: { type: 'table', lengths: [20, 70], values: [2, 1.4] },
  recruitment: { season: [3, 2, 1, 0, 0, 1, 1, 1, 1, 1, 1, 2] },
  zones: { south: { steepness: 0.6, growth: { linf: 78 } } },
  mixing: 2,
  movement: {
    strait: {
      seasonal: { rate: [2, 1], peakMonth: 4.3, offset: 0.2 },
      lengthExponent: 0.5,
      juveniles: { rate: 0.2 },
    },
  },
  fleets: {
    hook: {
      availability: { base: 0.5, amplitude: 1, peakMonth: 7.4 },
      eras: [{ from: 2003, selectivity: { type: 'knife-edge', length: 43 } }],
      season: [1, 1, 1, 2, 2, 2, 0, 1, 1, 1, 1, 1],
    },
    net: { selectivity: { final: 0.1 }, environment: { values: [0.5, -1, 1], effect: 0.3 } },
  },
};
