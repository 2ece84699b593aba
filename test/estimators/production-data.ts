import { relativeProduction } from '../../src/biology/production.js';
import { assess } from '../../src/estimators/assess.js';
import { pellaTomlinson } from '../../src/estimators/pella-tomlinson/index.js';
import { parseSettings } from '../../src/settings/parse-settings.js';

export const FIRST_YEAR = 1981;
export const HIGH = { shape: 0.55, cmax: 0.15 };
export const LOW = { shape: 1.3, cmax: 0.05 };
export const ONE_WAY = Array.from({ length: 30 }, (_, t) => 5 + 5 * t);
export const TWO_WAY = Array.from({ length: 30 }, (_, t) =>
  t < 15 ? 10 + 11 * t : Math.max(40, 164 - 20 * (t - 14)),
);

/** A fixed, irregular sequence with mean near 0 and sd near 1. */
export const wobble = (t, phase = 0) => Math.SQRT2 * Math.sin(t * t + phase);

/** The model's equations written out plainly for K = 1000: start-of-year biomass and what an index sees. */
export function project(catches, { shape, cmax, initialDepletion = 1, indexTiming = 'mid-catch' }) {
  const production = (mass) => 1000 * relativeProduction(mass / 1000, cmax, shape);
  let next = 1000 * initialDepletion;
  return catches.map((caught) => {
    const biomass = next;
    next = biomass - caught + production(indexTiming === 'mid-catch' ? biomass - caught : biomass);
    const seen = {
      'mid-catch': biomass - caught / 2,
      'year-start': biomass,
      'year-mean': (biomass + next) / 2,
    };
    return { biomass, seen: seen[indexTiming] };
  });
}

export const catchRecords = (catches) =>
  catches.map((mass, t) => ({ year: FIRST_YEAR + t, fleet: 'all', catch: mass }));
export const indexRecords = (values, index = 'cpue') =>
  values.map((value, t) => ({ year: FIRST_YEAR + t, index, value }));

/** Data with q = 0.002. */
export function simulate(catches, truth, noise = 0, phase = 0) {
  const values = project(catches, truth).map(
    ({ seen }, t) => 0.002 * seen * Math.exp(noise * wobble(t, phase)),
  );
  return { catch: catchRecords(catches), index: indexRecords(values) };
}

export function fit(data, settings = {}, options = { standardErrors: true, residuals: true }) {
  return assess(pellaTomlinson, data, parseSettings(pellaTomlinson.settings, settings), options);
}

/** Two indices of a stock of shape 1.5, the second starting late. The TMB fits in the tests are to these. */
export function twoIndices() {
  const truth = { shape: 1.5, cmax: 0.1, initialDepletion: 0.8 };
  const data = simulate(TWO_WAY, truth, 0.05);
  const survey = simulate(TWO_WAY, truth, 0.15, 1).index.slice(10);
  return {
    ...data,
    index: [...data.index, ...survey.map((row) => ({ ...row, index: 'survey', value: 40 * row.value }))],
  };
}
