import { expect, test } from 'vitest';
import { BiasAccumulator } from '../../src/statistics/bias-accumulator.js';

const MSY = [{ quantity: 'msy', year: null }];

/** Each fit is [truth, estimate, se]. */
function accumulate(fits) {
  const accumulator = new BiasAccumulator(3, 'schaefer');
  for (const fit of fits) accumulator.addConverged(MSY, Float64Array.from(fit));
  return accumulator;
}

const byStatistic = (accumulator) =>
  Object.fromEntries(accumulator.rows().map((row) => [row.statistic, row]));

test('every statistic matches a hand-worked case', () => {
  // Errors -0.2, 0.1, 0.2, 0.5. The first two intervals hold the truth.
  const accumulator = accumulate([
    [100, 80, 10],
    [200, 220, 20],
    [100, 120, 5],
    [50, 75, 10],
  ]);
  accumulator.addFailed();
  const row = (quantity, statistic, estimate, mcse, n) => ({
    ...{ scenario: 3, estimator: 'schaefer', quantity, year: null, statistic, n, nFailed: 1 },
    ...{ estimate: expect.closeTo(estimate, 5), mcse: expect.closeTo(mcse, 5) },
  });
  expect(accumulator.rows()).toEqual([
    row('fit', 'convergence_rate', 0.8, 0.178885, 5),
    row('msy', 'coverage', 0.5, 0.25, 4),
    row('msy', 'median_absolute_relative_error', 0.2, 0.05, 4),
    row('msy', 'median_relative_error', 0.15, 0.2, 4),
    row('msy', 'relative_bias', 0.15, 0.144338, 4),
    row('msy', 'rmse', 0.291548, 0.095101, 4),
  ]);
});

test.each([
  // 100 exp(+-0.98) is 37.53 to 266.44, where a normal interval is 2 to 198.
  [37.4, 100, 50, 0],
  [37.6, 100, 50, 1],
  [266.3, 100, 50, 1],
  [266.6, 100, 50, 0],
  [0, 100, 500, 0],
  [-1, 100, 500, 0],
  [0.95, -1, 1, 1],
  [0.97, -1, 1, 0],
  [1, 0, 1, 1],
  [1e6, 1e6 + 1e-4, 0, 1],
  [1e6, 1e6 + 1e-2, 0, 0],
  [0, 0, 0, 1],
])('truth %d, estimate %d and se %d have coverage %d', (truth, estimate, se, coverage) => {
  expect(byStatistic(accumulate([[truth, estimate, se]])).coverage.estimate).toBe(coverage);
});

test('n counts only the fits that a statistic can use', () => {
  const rows = byStatistic(
    accumulate([
      [0, 1, 1],
      [NaN, 1, 1],
      [1, NaN, 1],
      [2, 3, NaN],
      [2, 3, Infinity],
    ]),
  );
  expect(rows.relative_bias).toMatchObject({ estimate: 0.5, n: 2 });
  expect(rows.coverage).toMatchObject({ estimate: 0, n: 1 });
  expect(rows.convergence_rate).toMatchObject({ estimate: 1, n: 5 });
});

test('a statistic with nothing to use is null', () => {
  const rows = accumulate([[0, 1, NaN]]).rows();
  expect(rows.slice(1)).toMatchObject(Array(5).fill({ estimate: null, mcse: null, n: 0 }));
});

test('a target with no truth has no rows', () => {
  expect(accumulate([[NaN, 1, 1]]).rows()).toMatchObject([{ quantity: 'fit' }]);
});

test('the convergence rate remains when every fit fails', () => {
  const accumulator = accumulate([]);
  accumulator.addFailed();
  expect(accumulator.rows()).toMatchObject([
    { statistic: 'convergence_rate', estimate: 0, n: 1, nFailed: 1 },
  ]);
});

test('targets may change between fits, and come out in code-unit and year order', () => {
  const accumulator = new BiasAccumulator(1, 'a');
  const [late, early] = [10, 9].map((year) => ({ quantity: 'biomass', year }));
  accumulator.addConverged([late, early], Float64Array.of(1, 2, 1, 1, 3, 1));
  accumulator.addConverged([{ ...early }, { quantity: 'K', year: null }], Float64Array.of(1, 5, 1, 1, 7, 1));
  expect(accumulator.rows().filter((row) => row.statistic === 'relative_bias')).toMatchObject([
    { quantity: 'K', estimate: 6, n: 1 },
    { year: 9, estimate: 3, n: 2 },
    { year: 10, estimate: 1, n: 1 },
  ]);
});

test('asking for rows part-way changes nothing', () => {
  const fits = Array.from({ length: 1000 }, (_, i) => [1, 1 + ((i * 37) % 1000) / 1000, 0.1]);
  const interrupted = accumulate(fits.slice(0, 300));
  interrupted.rows();
  for (const fit of fits.slice(300)) interrupted.addConverged(MSY, Float64Array.from(fit));
  expect(interrupted.rows()).toEqual(accumulate(fits).rows());
  expect(byStatistic(interrupted).relative_bias).toMatchObject({
    estimate: expect.closeTo(0.4995, 9),
    n: 1000,
  });
});

test('values that do not match the targets are refused', () => {
  expect(() => accumulate([[1, 2]])).toThrow('Expected 3 values');
});
