import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { expect, it } from 'vitest';
import { transitionShares } from '../../src/numerics/transition-shares.js';
import { between, expectRelative } from '../support/helpers.js';

/** dP/dt = P Q over one unit of time, by 4096 classical Runge-Kutta steps. */
function integrated(rates, size) {
  const generator = Matrix.from1DArray(size, size, [...rates]);
  generator.sum('row').forEach((leaving, row) => generator.set(row, row, -leaving));
  let step = Matrix.eye(size);
  for (const order of [4, 3, 2, 1]) step = Matrix.eye(size).add(generator.mmul(step).div(4096 * order));
  return step.mpow(4096).to1DArray();
}

it('solves the differential equation, with positive shares that sum to 1', () => {
  const rate = fc.oneof(fc.constant(0), between(0, 0.5), between(0, 10));
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 6 }),
      fc.array(rate, { minLength: 36, maxLength: 36 }),
      (size, drawn) => {
        const rates = Float64Array.from(drawn.slice(0, size * size), (value, i) =>
          i % (size + 1) === 0 ? 0 : value,
        );
        const shares = transitionShares(rates, size);
        integrated(rates, size).forEach((expected, i) => expect(shares[i]).toBeCloseTo(expected, 10));
        expect(Math.min(...shares)).toBeGreaterThanOrEqual(0);
        for (const sum of Matrix.from1DArray(size, size, [...shares]).sum('row'))
          expectRelative(sum, 1, 1e-14);
      },
    ),
  );
});

it.each([1e-12, 1e-3, 1, 1e3, 1e12])('matches the two-zone formula at a rate of %d', (rate) => {
  const shares = transitionShares(Float64Array.of(0, 2 * rate, rate, 0), 2);
  expectRelative(shares[1], (-2 / 3) * Math.expm1(-3 * rate), 1e-13);
  expectRelative(shares[2], (-1 / 3) * Math.expm1(-3 * rate), 1e-13);
});
