import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findPeak, findRoot } from '../../src/numerics/roots.js';
import { between, expectRelative } from '../support/helpers.js';

test('finds the roots of powers, however lopsided the bracket or small the values', () => {
  fc.assert(
    fc.property(
      between(0.001, 50),
      between(0.3, 9),
      fc.constantFrom(1e-200, 1, 1e200),
      (root, power, scale) => {
        expectRelative(
          findRoot((x) => scale * (x ** power - root ** power), 0, 100),
          root,
          1e-11,
        );
      },
    ),
  );
});

test('says so when no root is bracketed', () => {
  expect(() => findRoot((x) => x + 1, 0, 1)).toThrow('no root is bracketed');
});

test('finds a peak to nine digits, even beside a flat zero', () => {
  fc.assert(
    fc.property(between(0.01, 10), between(0.6, 1.7), (peak, offset) => {
      const inside = offset * peak;
      expectRelative(
        findPeak((x) => x * Math.exp(-x / peak), inside / 4, inside, 4 * inside),
        peak,
        1e-9,
      );
      expectRelative(
        findPeak((x) => Math.max(0, x * (2 * peak - x)), 0, inside, 9 * peak),
        peak,
        1e-9,
      );
    }),
  );
});
