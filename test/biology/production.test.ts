import fc from 'fast-check';
import { expect, test } from 'vitest';
import { peakDepletion, relativeProduction, shapeWithPeakAt } from '../../src/biology/production.js';
import { between, expectRelative } from '../support/helpers.js';

const shapes = between(0.1, 8);
const cmaxes = between(0.01, 0.3);
const depletions = between(0.01, 0.99);

test.each([
  [0.15, 0.55, 0.26486721, 0.12668118],
  [0.05, 1.3, 0.41705067, 0.04876943],
  [0.1, 2, 0.5, 0.1],
  [0.1, 1, 1 / Math.E, 0.05 * Math.E * Math.LN2],
])('cmax %d and shape %d give the worked peak and production at K/2', (cmax, shape, peak, atHalf) => {
  expectRelative(peakDepletion(shape), peak, 1e-7);
  expectRelative(relativeProduction(0.5, cmax, shape), atHalf, 1e-7);
});

test('production is zero at both ends, and positive and concave between', () => {
  fc.assert(
    fc.property(shapes, cmaxes, depletions, (shape, cmax, x) => {
      const at = (depletion) => relativeProduction(depletion, cmax, shape);
      expect([at(0), Math.abs(at(1))]).toEqual([0, 0]);
      expect(at(x)).toBeGreaterThan(0);
      expect(at(x - 0.005) + at(x + 0.005)).toBeLessThanOrEqual(2 * at(x) + 1e-15);
    }),
  );
});

test('production peaks at cmax, at the peak depletion', () => {
  fc.assert(
    fc.property(shapes, cmaxes, depletions, (shape, cmax, x) => {
      expectRelative(relativeProduction(peakDepletion(shape), cmax, shape), cmax, 1e-12);
      expect(relativeProduction(x, cmax, shape)).toBeLessThanOrEqual(cmax * (1 + 1e-12));
    }),
  );
});

test.each([1e-12, -1e-12, 1e-15])('a shape of 1 + %d is the Fox curve', (excess) => {
  expectRelative(relativeProduction(0.3, 0.1, 1 + excess), -Math.E * 0.1 * 0.3 * Math.log(0.3), 1e-11);
});

test('the shape can be recovered from its peak', () => {
  fc.assert(
    fc.property(shapes, (shape) => expectRelative(shapeWithPeakAt(peakDepletion(shape)), shape, 1e-9)),
  );
});
