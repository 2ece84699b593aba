import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { between } from '../support/helpers.js';

/** `evaluate(point)` returns the value and the gradient. */
export function objectiveOf(evaluate) {
  return {
    value: (point) => evaluate(point)[0],
    valueAndGradient(point, gradient) {
      const [value, slopes] = evaluate(point);
      gradient.set(slopes);
      return value;
    },
  };
}

/** A curved valley with its minimum at (1, 1, ...). */
export function rosenbrock(steepness = 100) {
  return objectiveOf((x) => {
    const gradient = new Float64Array(x.length);
    let value = 0;
    for (let i = 0; i + 1 < x.length; i++) {
      const off = x[i + 1] - x[i] ** 2;
      value += steepness * off ** 2 + (1 - x[i]) ** 2;
      gradient[i] += -4 * steepness * off * x[i] - 2 * (1 - x[i]);
      gradient[i + 1] += 2 * steepness * off;
    }
    return [value, gradient];
  });
}

/** (x - centre)' A (x - centre) / 2 */
export function quadratic(matrix, centre) {
  return objectiveOf((x) => {
    const offset = Matrix.columnVector(centre.map((value, i) => x[i] - value));
    const gradient = matrix.mmul(offset);
    return [offset.dot(gradient) / 2, gradient.to1DArray()];
  });
}

export const vectors = (size) => fc.array(between(-2, 2), { minLength: size, maxLength: size });

export const positiveDefinite = (size) =>
  vectors(size * size).map((values) => {
    const root = Matrix.from1DArray(size, size, values);
    return root.mmul(root.transpose()).add(Matrix.eye(size, size, 0.1));
  });

export const flat = (matrix) => Float64Array.from(matrix.to1DArray());

export const box = (size, lower = -Infinity, upper = Infinity) => ({
  lower: new Array(size).fill(lower),
  upper: new Array(size).fill(upper),
});
