import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chiSquaredTail } from '../../src/numerics/chi-squared.js';
import { between, expectRelative } from '../support/helpers.js';

test.each([0.01, 5, 100, 1300])(
  'the tail beyond %d with 2 and 4 degrees of freedom has a closed form',
  (x) => {
    expectRelative(chiSquaredTail(x, 2), Math.exp(-x / 2), 1e-12);
    expectRelative(chiSquaredTail(x, 4), Math.exp(-x / 2) * (1 + x / 2), 1e-12);
  },
);

test('a tail that underflows is 0, and its complement is 1', () => {
  expect([chiSquaredTail(5999, 1000), chiSquaredTail(Infinity, 3), chiSquaredTail(1, 500)]).toEqual([
    0, 0, 1,
  ]);
});

test('the tail is a probability that falls as the statistic grows', () => {
  fc.assert(
    fc.property(between(-20, 20), fc.integer({ min: 1, max: 5000 }), (log, freedom) => {
      const tails = [1, 1.5].map((factor) => chiSquaredTail(factor * Math.exp(log), freedom));
      return tails[0] <= 1 && tails[0] >= tails[1] && tails[1] >= 0;
    }),
  );
});
