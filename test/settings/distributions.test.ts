import fc from 'fast-check';
import { expect, it } from 'vitest';
import { findDistributions } from '../../src/settings/distributions.js';
import { between } from '../support/helpers.js';

const quantileOf = (written) => findDistributions(written)[0].quantile;

// The 10%, 50% and 90% points: by hand, or from R's qnorm, qlnorm and qbeta.
const KNOWN = [
  [{ uniform: [2, 12] }, [3, 7, 11]],
  [{ logUniform: [1, 1024] }, [2, 32, 512]],
  [{ normal: { mean: 10, sd: 2 } }, [7.436896869, 10, 12.563103131]],
  [{ normal: { mean: 0, sd: 1, min: 0 } }, [0.125661346855, 0.674489750196, 1.644853626951]],
  [{ normal: { mean: 0, sd: 1, min: -1, max: 2 } }, [-0.704647821095, 0.171163918018, 1.25571536415]],
  [{ normal: { mean: 0, sd: 1, min: 8 } }, [8.01296304961, 8.08491100739, 8.27880334169]],
  [{ lognormal: { median: 0.3, cv: 0.2 } }, [0.232753786056, 0.3, 0.386674698295]],
  [
    { lognormal: { median: 1, sd: 1, min: 1 } },
    [0.125661346855, 0.674489750196, 1.644853626951].map(Math.exp),
  ],
  [{ beta: { a: 2, b: 5 } }, [0.0925952589131, 0.2644499832957, 0.5103163065515]],
  [{ beta: { a: 2, b: 5, min: 1, max: 11 } }, [1.925952589131, 3.644499832957, 6.103163065515]],
  [{ choice: [7, 1, 3] }, [1, 3, 7]],
];

it.each(KNOWN)('%j has its known quantiles', (written, expected) => {
  expect([0.1, 0.5, 0.9].map(quantileOf(written))).toEqual(expected.map((value) => expect.closeTo(value, 7)));
});

it('gives finite values that rise with luck, to both ends', () => {
  const share = fc.oneof(between(0, 1), fc.constantFrom(0, 1));
  fc.assert(
    fc.property(fc.constantFrom(...KNOWN), share, share, ([written], one, other) => {
      const [low, high] = [Math.min(one, other), Math.max(one, other)].map(quantileOf(written));
      expect(low + high).toSatisfy(Number.isFinite);
      expect(low).toBeLessThanOrEqual(high);
    }),
  );
});

it('finds distributions within maps and lists', () => {
  const found = findDistributions({ mass: [1, { uniform: [2, 3] }], growth: { k: { choice: [1] }, t0: 0 } });
  expect(found.map(({ path }) => path)).toEqual([
    ['mass', 1],
    ['growth', 'k'],
  ]);
});

it.each([
  [{ uniform: [2, 1] }, 'x.uniform: the first must not exceed the second'],
  [{ normal: { mean: 1 } }, 'x.normal.sd: missing; expected a number'],
  [{ normal: { mean: 1, sd: 1, min: 2, max: 1 } }, 'x.normal: min must be below max'],
  [{ lognormal: { median: 1, sd: 1, cv: 1 } }, 'x.lognormal: give exactly one of sd, cv'],
  [{ choice: [] }, 'x.choice: expected at least 1'],
])('refuses %j', (written, message) => {
  expect(() => findDistributions({ x: written })).toThrow(message);
});
