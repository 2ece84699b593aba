import { deviation, mean as average, quantileSorted, range } from 'd3-array';
import { randomLcg, randomLogNormal } from 'd3-random';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  absoluteQuantile,
  mean,
  proportion,
  quantile,
  rootMeanSquare,
} from '../../src/statistics/monte-carlo.js';
import { between, expectRelative } from '../support/helpers.js';

const sample = (...values) => Float64Array.from(values);

describe('hand-worked cases', () => {
  test('mean', () => {
    // Deviations -3, -1, 1, 3: variance 20/3.
    expect(mean(sample(2, 4, 6, 8))).toEqual({ estimate: 5, mcse: expect.closeTo(1.290994, 6), n: 4 });
  });

  test('root mean square', () => {
    // Squares 1 and 49: mean 25, sd 48/sqrt(2), so the MCSE is 24/(2 x 5).
    expect(rootMeanSquare(sample(1, -7))).toEqual({ estimate: 5, mcse: expect.closeTo(2.4, 12), n: 2 });
    expect(rootMeanSquare(sample(0, 0))).toEqual({ estimate: 0, mcse: 0, n: 2 });
  });

  test('proportion', () => {
    expect(proportion(90, 100)).toEqual({ estimate: 0.9, mcse: expect.closeTo(0.03, 12), n: 100 });
  });

  test('quantiles of the squares of 1 to 100', () => {
    const squares = Float64Array.from(range(100), (i) => (((i * 37) % 100) + 1) ** 2);
    // Ranks 50 +- 5, and 10 +- 3 about rank 10.9.
    expect(quantile(squares, 0.5)).toEqual({ estimate: 2550.5, mcse: (55 ** 2 - 45 ** 2) / 2, n: 100 });
    expect(quantile(squares, 0.1).estimate).toBeCloseTo(100 + 0.9 * 21, 9);
    expect(quantile(squares, 0.1).mcse).toBeCloseTo((13 ** 2 - 7 ** 2) / 2, 9);
  });

  test('fractional ranks are interpolated', () => {
    // Ranks 2.5 +- 1.118034 give 10 + 0.381966 x 10 and 40 + 0.618034 x 40.
    expect(quantile(sample(160, 10, 80, 20, 40), 0.5).mcse).toBeCloseTo((64.72136 - 13.81966) / 2, 4);
  });

  test('too few values give null', () => {
    const median = (values) => quantile(values, 0.5);
    for (const statistic of [mean, rootMeanSquare, median, (values) => absoluteQuantile(values, 0.5)]) {
      expect(statistic(sample())).toEqual({ estimate: null, mcse: null, n: 0 });
      expect(statistic(sample(3))).toEqual({ estimate: 3, mcse: null, n: 1 });
    }
    expect(median(sample(3, 1, 2))).toEqual({ estimate: 2, mcse: null, n: 3 });
    expect(proportion(0, 0)).toEqual({ estimate: null, mcse: null, n: 0 });
  });

  test('overflow gives null', () => {
    expect(rootMeanSquare(sample(1e200, 1))).toEqual({ estimate: null, mcse: null, n: 2 });
  });
});

test('a quantile agrees with a full sort, ties included, and leaves its input alone', () => {
  const value = fc.oneof(fc.integer({ min: -2, max: 2 }), between(-5, 5));
  fc.assert(
    fc.property(
      fc.array(value, { minLength: 1, maxLength: 300, size: 'max' }),
      between(0, 1),
      (values, p) => {
        const input = sample(...values);
        const sorted = input.toSorted();
        const { estimate, mcse, n } = quantile(input, p);
        expect(estimate).toBeCloseTo(quantileSorted(sorted, p), 9);
        expect([...input]).toEqual(values);
        if (mcse === null) return;
        const atRank = (rank) => quantileSorted(sorted, (rank - 1) / (n - 1));
        const spread = Math.sqrt(n * p * (1 - p));
        expect(mcse).toBeCloseTo((atRank(n * p + spread) - atRank(n * p - spread)) / 2, 9);
      },
    ),
  );
});

test.each([
  ['mean', mean],
  ['root mean square', rootMeanSquare],
  ['median', (errors) => quantile(errors, 0.5)],
  ['15th percentile', (errors) => quantile(errors, 0.15)],
  ['median absolute value', (errors) => absoluteQuantile(errors, 0.5)],
  ['proportion', (errors) => proportion(errors.filter((error) => error < 0.4).length, errors.length)],
])('the MCSE of the %s matches its spread over repeated experiments', (_, statistic) => {
  const draw = randomLogNormal.source(randomLcg(0.25))(0.1, 0.3);
  const experiments = range(2000).map(() => statistic(Float64Array.from({ length: 200 }, () => draw() - 1)));
  // The spread of 2,000 experiments is itself known to 1.6%.
  expectRelative(
    average(experiments, ({ mcse }) => mcse),
    deviation(experiments, ({ estimate }) => estimate),
    0.06,
  );
});
