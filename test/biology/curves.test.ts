import fc from 'fast-check';
import { expect, test } from 'vitest';
import { curveOf, curveSchema } from '../../src/biology/curve.js';
import { lengthAtAge } from '../../src/biology/growth.js';
import { equilibriumRecruits, expectedRecruits } from '../../src/biology/stock-recruitment.js';
import { between, expectRelative } from '../support/helpers.js';

test.each([
  [{ type: 'logistic', a50: 5, a95: 8 }, 'age', [2, 4, 5, 8], [0.05, 0.27259829, 0.5, 0.95]],
  [{ type: 'logistic', l50: 50, l95: 40 }, 'length', [40, 50], [0.95, 0.5]],
  [
    { type: 'dome', peakAge: 4, leftSd: 1, rightSd: 2, final: 0.5 },
    'age',
    [3, 4, 6, 99],
    [0.60653066, 1, 0.80326533, 0.5],
  ],
  [{ type: 'knife-edge', length: 30 }, 'length', [29.9, 30], [0, 1]],
  [{ type: 'table', ages: [2, 6], values: [0, 1] }, 'age', [0, 3, 6, 9], [0, 0.25, 1, 1]],
  [[0.1, 0.7], 'age', [1, 1.9, 2], [0.1, 0.1, 0.7]],
])('%j', (settings, by, points, values) => {
  const curve = curveOf(curveSchema.parse(settings), [1, 2]);
  expect(curve.by).toBe(by);
  expect(points.map(curve.at)).toEqual(values.map((value) => expect.closeTo(value, 7)));
});

test('von Bertalanffy growth halves the distance to Linf each year at k = ln 2', () => {
  const lengths = [-2, 0, 1, 2].map((age) => lengthAtAge({ linf: 100, k: Math.LN2, t0: -1 }, age));
  expect(lengths).toEqual([0, 50, 75, 87.5].map((length) => expect.closeTo(length, 10)));
});

test('both curves pass through R0 and steepness, and equilibrium recruits reproduce themselves', () => {
  fc.assert(
    fc.property(
      fc.constantFrom('beverton-holt', 'ricker'),
      between(0.21, 1),
      between(0.01, 1.5),
      (curve, steepness, spr) => {
        const relation = { curve, steepness, r0: 500, phi0: 4 };
        expectRelative(expectedRecruits(relation, 2000), 500, 1e-12);
        expectRelative(expectedRecruits(relation, 400), steepness * 500, 1e-12);
        const recruits = equilibriumRecruits(relation, 4 * spr);
        expectRelative(expectedRecruits(relation, recruits * 4 * spr), recruits, 1e-10);
      },
    ),
  );
});
