import { describe, expect, test } from 'vitest';
import { replicateRunner } from '../../src/harness/replicate.js';
import { scoresOf } from '../../src/harness/scoring.js';
import { loadStudy } from '../../src/scenarios/load-study.js';

const EXACT = { sampleSize: 1e8 };
const survey = (selectivity) => ({ selectivity, unit: 'numbers', cv: 0, reportedCv: 0.05 });

// One fish on both operating models, spawned in January and fished by one fleet that selects by length.
const FISH = {
  growth: { linf: 100, k: 0.25 },
  naturalMortality: 0.3,
  mass: { a: 1e-5, b: 3 },
  maturity: { type: 'logistic', l50: 55, l95: 65 },
  fleets: { net: { selectivity: { type: 'logistic', l50: 45, l95: 60 } } },
  history: { years: 25, fishing: { type: 'two-way', peak: 1.5, final: 0.5 } },
};
const STOCKS = {
  'age-structured': {
    ...FISH,
    ages: [0, 15],
    timeStep: 'month',
    growth: { ...FISH.growth, cv: 0.08 },
    recruitment: { steepness: 0.7 },
  },
  fasst: {
    ...FISH,
    type: 'fasst',
    maxAge: 15,
    growth: { ...FISH.growth, dispersion: { perGrowth: 0.3 } },
    grid: { to: 120, width: 2 },
    recruitment: { steepness: 0.7, season: [1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0] },
  },
};

const YEARLY = {
  indices: {
    net: { cv: 0, reportedCv: 0.05 },
    young: survey({ type: 'dome', peakLength: 30, leftSd: 8, rightSd: 8 }),
  },
  ages: { net: EXACT },
  lengths: { net: EXACT },
  lengthClasses: { from: 10, to: 100, width: 6 },
};

const DORADO = {
  'age-structured': { preset: 'dorado-ages', growth: { cv: 0.02 } },
  fasst: { preset: 'dorado', growth: { dispersion: { perGrowth: 0, constant: 0 } } },
};
const MONTHLY = {
  catch: { monthly: true },
  indices: { longline: { months: 'all', unit: 'numbers', cv: 0, reportedCv: 0.05 } },
};

/** The largest relative error of each quantity, over all years. */
function errorsOf(operatingModel, observation, estimator) {
  const [{ settings }] = loadStudy({ operatingModel, observation, estimators: { only: estimator } }).cells;
  const {
    history,
    fits: [{ assessment }],
  } = replicateRunner(settings, 1)(1);
  expect([assessment.status, assessment.message]).toEqual(['converged', undefined]);
  const errors = {};
  for (const { quantity, truth, estimate } of scoresOf(assessment, history.truth)) {
    if (truth) errors[quantity] = Math.max(errors[quantity] ?? 0, Math.abs(estimate / truth - 1));
  }
  const { msy } = history.truth.reference;
  return { ...errors, trueUmsy: msy.yield / msy.biomass };
}

function expectWithin(errors, tolerance, quantities) {
  for (const quantity of quantities) expect(errors[quantity], quantity).toBeLessThan(tolerance);
}

const STRUCTURED = ['recruits', 'numbers', 'ssb', 'total_biomass', 'msy', 'ssbmsy', 'ssb_ssbmsy', 'f_fmsy'];

describe.each(Object.keys(STOCKS))('with good data from the %s model', (model) => {
  test('Pella-Tomlinson finds K and MSY, but puts BMSY a year of MSY too high', () => {
    const errors = errorsOf(STOCKS[model], YEARLY, {
      type: 'pella-tomlinson',
      preset: 'implied',
      indices: ['net'],
    });
    expectWithin(errors, 0.03, ['K', 'msy']);
    // Its curve peaks on biomass after the catch, where the implied shape was matched to biomass before it.
    expect(Math.abs(errors.bmsy - errors.trueUmsy)).toBeLessThan(0.03);
  });

  test("CATCH'EM is within 5%, and on F too once the oldest ages share a selectivity", () => {
    const errors = errorsOf(STOCKS[model], YEARLY, { type: 'catchem' });
    expectWithin(errors, 0.05, STRUCTURED);
    expectWithin(errors, 0.15, ['f', 'fmsy']);
    const flat = errorsOf(STOCKS[model], YEARLY, { type: 'catchem', fleets: { net: { flatFrom: 6 } } });
    expectWithin(flat, 0.05, ['f', 'fmsy']);
  });

  test('the size VPA is within 3%', () => {
    expectWithin(errorsOf(STOCKS[model], YEARLY, { type: 'size-vpa' }), 0.03, [...STRUCTURED, 'f', 'fmsy']);
  });

  test('the depletion model is within 2%, when the gear takes one cohort', () => {
    const selectivity = { type: 'table', lengths: [44, 46, 94, 96], values: [0, 1, 1, 0] };
    const fleets = { longline: { selectivity, season: [1, 1, 1, 0, 0, 0, 0, 0, 0, 1, 1, 1] } };
    const stock = { ...DORADO[model], fleets, history: { years: 4, fishing: [2, 2, 2, 2] } };
    const errors = errorsOf(stock, MONTHLY, {
      type: 'depletion',
      model: 'depletion',
      firstMonth: 7,
      window: [10, 3],
    });
    expectWithin(errors, 0.02, ['recruits', 'depletion', 'season_f']);
  });
});
