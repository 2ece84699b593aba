// The method's equations written out plainly, apart from the estimator, to make data with a known answer.
import { range, sum } from 'd3-array';
import { randomNormal } from 'd3-random';
import { depletion } from '../../../src/estimators/depletion/index.js';
import { randomStreams } from '../../../src/numerics/random-streams.js';

export const M = 1 / 12;
export const MASS = range(1, 13).map((m) => 10 * (m / 12) ** 2);
export const BIOLOGY = { naturalMortality: 1, firstMonth: 7, window: [10, 4], meanMass: MASS };
export const SEASONAL = [0.02, 0.02, 0.05, 0.2, 0.55, 0.9, 1.2, 1.1, 0.8, 0.4, 0.1, 0.05];
export const FLAT = new Array(12).fill(1);
export const LOGISTIC = range(1, 13).map((m) => 1 / (1 + Math.exp((-Math.log(19) * (m - 5)) / (8 - 5))));
export const DOME = range(1, 13).map((m) => Math.exp(-(((m - 6.5) / (m < 6.5 ? 2 : 3)) ** 2) / 2));
export const Q = 1e-5;

/** One cohort under Baranov's equation or, with `pulse`, caught all at once in mid-month. */
function follow(recruits, fishing, pulse) {
  let numbers = recruits;
  return fishing.map((f) => {
    const start = numbers;
    numbers *= Math.exp(-f - M);
    const halfMean = (1 - Math.exp(-M / 2)) / M;
    const mean = pulse ? start * halfMean * (1 + Math.exp(-M / 2 - f)) : (start - numbers) / (f + M);
    return { start, mean, caught: pulse ? start * Math.exp(-M / 2) * (1 - Math.exp(-f)) : f * mean };
  });
}

/** Seasons from July 2000, with the catch in kg and an index in numbers. */
export function simulated({
  recruits = [1e6, 1.5e6, 0.8e6],
  levels = [0.35, 0.45, 0.55],
  pattern = LOGISTIC,
  seen = FLAT,
  timing = 'start',
  pulse = false,
  sds: { index: indexSd = 0, catch: catchSd = 0, deviation = 0 } = {},
  seed = 1,
} = {}) {
  const normal = randomNormal.source(randomStreams(seed, 1)('depletion'))();
  const error = (sd) => Math.exp(sd * normal());
  const data = { catch: [], index: [] };
  const truth = { recruits, depletion: [], season_f: [], fishing: [] };
  recruits.forEach((alpha, season) => {
    const fishing = pattern.map((share) => levels[season] * share * error(deviation));
    follow(alpha, fishing, pulse).forEach((state, step) => {
      const date = { year: 2000 + season + (step < 6 ? 0 : 1), month: ((step + 6) % 12) + 1 };
      data.catch.push({
        ...date,
        fleet: 'all',
        catch: state.caught * MASS[step] * error(catchSd),
        unit: 'kg',
      });
      const value = Q * seen[step] * state[timing] * error(indexSd);
      data.index.push({ ...date, index: 'cpue', value, unit: 'numbers' });
    });
    truth.fishing.push(fishing);
    truth.season_f.push(sum(fishing));
    truth.depletion.push(Math.exp(-sum(fishing)));
  });
  return { data, truth };
}

export const NOISY = { sds: { index: 0.2, catch: 0.05, deviation: 0.3 } };

export function fitted(data, settings = {}, options = {}) {
  const parsed = depletion.settings.parse({ ...BIOLOGY, ...settings });
  return depletion.fit(data, parsed, { standardErrors: true, residuals: true, ...options });
}

export function valuesOf(fit, name) {
  return fit.series[name].map(({ estimate }) => estimate);
}

/** Both tables, filtered by each row's count of months since July 2000. */
export function keeping(data, isKept) {
  const kept = (rows) => rows.filter(({ year, month }) => isKept(12 * (year - 2000) + month - 7));
  return { catch: kept(data.catch), index: kept(data.index) };
}

/** Each model and option, with the settings that make data from its own equations. */
export const VARIANTS = {
  depletion: [{ model: 'depletion' }, { pattern: FLAT.map((s) => 0.6 * s) }],
  selectivity: [{ model: 'selectivity' }, {}],
  'f-deviations': [{ model: 'f-deviations' }, {}],
  'flat f-deviations': [
    { model: 'f-deviations', selectivity: 'flat' },
    { pattern: FLAT.map((s) => 0.6 * s) },
  ],
  'dome selectivity': [{ model: 'selectivity', selectivity: 'dome' }, { pattern: DOME }],
  'dome f-deviations with a selective mean index': [
    { model: 'f-deviations', selectivity: 'dome', indexSelectivity: true, indexTiming: 'mean' },
    { pattern: DOME, seen: DOME, timing: 'mean' },
  ],
  'selectivity with a selective mean index': [
    { model: 'selectivity', indexSelectivity: true, indexTiming: 'mean' },
    { seen: LOGISTIC, timing: 'mean' },
  ],
  pope: [
    { model: 'depletion', catchEquation: 'pope' },
    { pattern: SEASONAL, pulse: true },
  ],
  'pope with a selective mean index': [
    { model: 'selectivity', catchEquation: 'pope', indexSelectivity: true, indexTiming: 'mean' },
    { seen: LOGISTIC, timing: 'mean', pulse: true },
  ],
};
