import fc from 'fast-check';
import { expect, it } from 'vitest';
import { dispersionAt, generalisedLength, growthRate } from '../../src/biology/generalised-growth.js';
import { between, expectRelative } from '../support/helpers.js';

const curveOf = (linf, k, anabolicExponent, catabolicExponent = 3) => ({
  linf,
  k,
  anabolicExponent,
  catabolicExponent,
});

it("is von Bertalanffy's line for exponents 2 and 3, negative above Linf", () => {
  for (const length of [0, 50, 250])
    expectRelative(growthRate(curveOf(200, 0.015, 2), length), 3 - 0.015 * length, 1e-14);
});

it('is beta l^(chi-2) - delta l^(m-2) for others', () => {
  // beta = 2, delta = 0.2, chi = 2.5 and m = 3 give Linf = 100. With m = 3.5, delta = 0.02 does.
  expectRelative(growthRate(curveOf(100, 0.2, 2.5), 25), 2 * 5 - 0.2 * 25, 1e-14);
  expectRelative(growthRate(curveOf(100, 0.2, 2.5, 3.5), 25), 2 * 5 - 0.02 * 125, 1e-14);
});

it('grows 1.19093 at age 24 for Linf = 200, K = 0.02 and X = 0.6', () => {
  const curve = curveOf(200, 0.02, 2.4);
  expect(growthRate(curve, generalisedLength(curve, 0, 24))).toBeCloseTo(1.19093, 5);
});

it('has a length at age that starts at birth and rises at the growth rate', () => {
  const curves = fc
    .tuple(between(50, 300), between(0.1, 1), between(1.5, 2.7))
    .map((values) => curveOf(...values));
  fc.assert(
    fc.property(curves, between(1, 20), between(0.1, 4), (curve, birth, age) => {
      const at = (time) => generalisedLength(curve, birth, time);
      expectRelative(at(0), birth, 1e-11);
      expectRelative((at(age + 1e-5) - at(age - 1e-5)) / 2e-5, growthRate(curve, at(age)), 1e-6);
    }),
  );
});

it('clips the growth rate inside D', () => {
  expect([2, -2].map((rate) => dispersionAt({ perGrowth: 0.5, constant: 0.25 }, rate))).toEqual([1.25, 0.25]);
});
