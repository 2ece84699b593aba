import fc from 'fast-check';
import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { cholesky, solveLower, solveUpper } from '../../src/numerics/cholesky.js';
import { standardErrors } from '../../src/numerics/delta-method.js';
import { hessian } from '../../src/numerics/hessian.js';
import { symmetricEigen } from '../../src/numerics/symmetric-eigen.js';
import { exp } from '../../src/numerics/tape-arithmetic.js';
import { gather, sum } from '../../src/numerics/tape-arrays.js';
import { Tape } from '../../src/numerics/tape.js';
import { expectRelative } from '../support/helpers.js';
import { flat, positiveDefinite, quadratic, rosenbrock, vectors } from './test-functions.js';

function expectAllClose(actual, expected, digits) {
  expect(actual.length).toBe(expected.length);
  expected.forEach((value, i) => expect(actual[i]).toBeCloseTo(value, digits));
}

test('Cholesky factors and solves as ml-matrix does', () => {
  fc.assert(
    fc.property(positiveDefinite(6), vectors(6), (matrix, values) => {
      const factor = cholesky(flat(matrix), 6);
      expectAllClose(factor.lower, flat(new CholeskyDecomposition(matrix).lowerTriangularMatrix), 10);
      const vector = Float64Array.from(values);
      solveLower(factor, vector);
      solveUpper(factor, vector);
      expectAllClose(vector, flat(solve(matrix, Matrix.columnVector(values))), 9);
    }),
  );
});

test.each([[[1, 2, 2, 1]], [[1, 1, 1, 1]], [[1, 0, 0, NaN]]])('Cholesky refuses %j', (matrix) => {
  expect(cholesky(Float64Array.from(matrix), 2)).toBeUndefined();
});

test('eigenvalues match ml-matrix and eigenvectors satisfy A v = lambda v', () => {
  fc.assert(
    fc.property(vectors(16), (entries) => {
      const half = Matrix.from1DArray(4, 4, entries);
      const matrix = Matrix.add(half, half.transpose());
      const { values, vectors } = symmetricEigen(flat(matrix), 4);
      expectAllClose(
        values.toSorted((a, b) => a - b),
        new EigenvalueDecomposition(matrix).realEigenvalues,
        10,
      );
      vectors.forEach((vector, i) => {
        expect(Math.hypot(...vector)).toBeCloseTo(1, 12);
        expectAllClose(
          flat(matrix.mmul(Matrix.columnVector([...vector]))),
          vector.map((x) => x * values[i]),
          10,
        );
      });
    }),
  );
});

test.each([3, 15])('the Hessian of a quadratic in %i parameters is its matrix', (size) => {
  const property = fc.property(positiveDefinite(size), vectors(size), (matrix, centre) => {
    expectAllClose(hessian(quadratic(matrix, centre), new Float64Array(size)), flat(matrix), 5);
  });
  fc.assert(property, { numRuns: 20 });
});

test.each([1e2, 1e6, 1e10])('the Hessian keeps the floor of a curved valley of steepness %d', (steepness) => {
  // At the minimum H = [8s + 2, -4s; -4s, 2s], so the first parameter's variance is 1/2 whatever s is.
  const column = Float64Array.of(1, 0);
  solveLower(cholesky(hessian(rosenbrock(steepness), Float64Array.of(1, 1)), 2), column);
  expectRelative(Math.hypot(...column) ** 2, 0.5, 1e-3);
});

test.each([
  ['few outputs, by reverse sweeps', [2]],
  ['many outputs, by differences', [0, 1, 2, 2, 1, 0, 1]],
])("standard errors are the root of J H^-1 J' for %s", (_, elements) => {
  fc.assert(
    fc.property(positiveDefinite(3), vectors(3), (matrix, point) => {
      const tape = new Tape(3);
      const natural = exp(tape, tape.parameters);
      const outputs = [gather(tape, natural, elements), sum(tape, natural), exp(tape, tape.constant(2))];
      const [picked, total, fixed] = standardErrors(
        tape,
        outputs,
        Float64Array.from(point),
        cholesky(flat(matrix), 3),
      );
      const covariance = inverse(matrix);
      const slopes = Matrix.columnVector(point.map(Math.exp));
      elements.forEach((k, i) =>
        expectRelative(picked[i], Math.exp(point[k]) * Math.sqrt(covariance.get(k, k)), 1e-6),
      );
      expectRelative(total[0], Math.sqrt(slopes.dot(covariance.mmul(slopes))), 1e-6);
      expect(fixed).toEqual([0]);
      expect([...natural.value]).toEqual(point.map(Math.exp));
    }),
  );
});
