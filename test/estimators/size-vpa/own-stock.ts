// The method's equations on plain arrays, written apart from the estimator, as a source of truth and data.
import { range, sum } from 'd3-array';
import { sizeVpa } from '../../../src/estimators/size-vpa/index.js';
import { normalBelow } from '../../../src/numerics/normal.js';
import { logSdOf, normalSequence, randomStreams } from '../../../src/numerics/random-streams.js';
import { parseSettings } from '../../../src/settings/parse-settings.js';

export const FIRST_YEAR = 2001;
export const EDGES = range(20, 100, 10);
export const BIOLOGY = { ages: [0, 6], naturalMortality: 0.3, growth: { linf: 100, k: 0.3, t0: -1, sd: 6 } };
export const RANGES = { small: [20, 40], medium: [40, 60], large: [60, 200] };
export const SETTINGS = {
  ...BIOLOGY,
  initialState: 'unfished',
  recruitmentSd: 'none',
  indexCv: 0.1,
  indices: Object.fromEntries(Object.entries(RANGES).map(([name, lengths]) => [name, { lengths }])),
};
/** By class, from class 0. */
export const SELECTIVITY = [0, 0.1, 0.3, 0.7, 1, 1, 1, 1, 1];

const bounds = [-Infinity, ...EDGES, Infinity];
const classes = range(EDGES.length + 1);
export const MEANS = range(7).map((age) => 100 * (1 - Math.exp(-0.3 * (age + 1))));
const z = MEANS.map((mean) => bounds.map((edge) => (edge - mean) / 6));
const mass = (a, b) =>
  Math.max(0, a > 0 ? normalBelow(-a) - normalBelow(-b) : normalBelow(b) - normalBelow(a));
export const U = z.map((own) => classes.map((j) => mass(own[j], own[j + 1])));
const G = range(6).map((i) =>
  classes.map((j) =>
    classes.map(
      (k) => mass(Math.max(z[i][j], z[i + 1][k]), Math.min(z[i][j + 1], z[i + 1][k + 1])) / U[i][j],
    ),
  ),
);

/** Runs the stock under a share caught of each class. `initial` is numbers by age, or else the start is unfished. */
export function runStock(recruits, harvestOf, initial = undefined) {
  const M = 0.3;
  const start =
    initial ?? range(7).map((i) => (recruits[0] * Math.exp(-M * i)) / (i === 6 ? 1 - Math.exp(-M) : 1));
  let N = U.map((row, i) => row.map((share) => share * start[i]));
  return recruits.map((R, t) => {
    N[0] = U[0].map((share) => R * share);
    const numbers = N;
    const totals = classes.map((j) => sum(numbers, (row) => row[j]));
    const caught = totals.map((fish, j) => fish * Math.exp(-M / 2) * harvestOf(t, j));
    const X = numbers.map((row) =>
      row.map((fish, j) => fish * Math.exp(-M) - ((caught[j] * fish) / totals[j]) * Math.exp(-M / 2)),
    );
    N = range(7).map((i) =>
      classes.map(
        (k) => (i === 0 ? 0 : sum(classes, (j) => G[i - 1][j][k] * X[i - 1][j])) + (i === 6 ? X[6][k] : 0),
      ),
    );
    return {
      recruits: R,
      numbers,
      totals,
      caught,
      midYear: totals.map((fish, j) => fish * Math.exp(-M / 2) - caught[j] / 2),
    };
  });
}

/** Fishing rises and then falls, so that the indices show its effect. */
export function fishedStock(replicate = 1, { years = 15, initial = undefined } = {}) {
  const deviation = normalSequence(randomStreams(7, replicate)('recruits'));
  const recruits = range(years).map((t) =>
    initial && t === 0 ? initial[0] : 1e5 * Math.exp(0.4 * deviation(t)),
  );
  const effort = (t) => 0.05 + 0.25 * Math.sin((Math.PI * t) / years) ** 2;
  return runStock(recruits, (t, j) => effort(t) * SELECTIVITY[j], initial);
}

export function within(byClass, [from, below]) {
  return sum(EDGES, (edge, j) => (edge >= from && edge < below ? byClass[j + 1] : 0));
}

export function indexOf(index, values, more = {}) {
  return values.map((value, t) => ({ year: FIRST_YEAR + t, index, value, ...more }));
}

export function dataOf(stock, { cv = 0, replicate = 1 } = {}) {
  return {
    lengths: stock.map(({ caught }, t) => ({
      year: FIRST_YEAR + t,
      fleet: 'all',
      classes: EDGES,
      counts: caught.slice(1),
    })),
    index: Object.entries(RANGES).flatMap(([name, lengths]) => {
      const error = normalSequence(randomStreams(7, replicate)(name));
      return indexOf(
        name,
        stock.map(({ midYear }, t) => 1e-4 * within(midYear, lengths) * Math.exp(logSdOf(cv) * error(t))),
      );
    }),
  };
}

export function fitOf(data, settings = {}, options = {}) {
  const parsed = parseSettings(sizeVpa.settings, { ...SETTINGS, ...settings });
  return sizeVpa.fit(data, parsed, { standardErrors: false, residuals: false, ...options });
}
