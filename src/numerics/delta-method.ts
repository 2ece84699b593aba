// With Hessian L L' and Jacobian J, the outputs' covariance is (J L'^-1)(J L'^-1)'.
import { solveLower, solveUpper, type CholeskyFactor } from './cholesky.js';
import type { Tape, Variable } from './tape.js';
import { addScaled, dot, maxAbsolute, unitVector } from './vectors.js';

/**
 * The standard error of every element of `outputs`, given the factored Hessian of a negative log-likelihood at
 * its minimum. It is exactly 0 where no parameter matters. Leaves the tape evaluated at `point`.
 */
export function standardErrors(
  tape: Tape,
  outputs: readonly Variable[],
  point: Float64Array,
  hessian: CholeskyFactor,
): number[][] {
  const elements = outputs.reduce((count, output) => count + output.value.length, 0);
  const method = 2 * point.length < elements ? variancesByDifferences : variancesBySweeps;
  return method(tape, outputs, point, hessian).map((variances) => variances.map(Math.sqrt));
}

/** Two replays per parameter, along the columns of L'^-1: independent directions, one standard error long. */
function variancesByDifferences(
  tape: Tape,
  outputs: readonly Variable[],
  point: Float64Array,
  hessian: CholeskyFactor,
): number[][] {
  const variances = outputs.map(({ value }) => new Array<number>(value.length).fill(0));
  const ahead = variances.map((zeros) => zeros.slice());
  const shifted = new Float64Array(point.length);
  for (let axis = 0; axis < point.length; axis++) {
    const direction = unitVector(point.length, axis);
    solveUpper(hessian, direction);
    const step = Math.min(1e-3, 1e-6 / maxAbsolute(direction));
    addScaled(shifted, point, step, direction);
    tape.forward(shifted);
    outputs.forEach(({ value }, output) => {
      for (let i = 0; i < value.length; i++) ahead[output][i] = value[i];
    });
    addScaled(shifted, point, -step, direction);
    tape.forward(shifted);
    outputs.forEach(({ value }, output) => {
      for (let i = 0; i < value.length; i++)
        variances[output][i] += ((ahead[output][i] - value[i]) / (2 * step)) ** 2;
    });
  }
  tape.forward(point);
  return variances;
}

/** One reverse sweep and one triangular solve per element. */
function variancesBySweeps(
  tape: Tape,
  outputs: readonly Variable[],
  point: Float64Array,
  hessian: CholeskyFactor,
): number[][] {
  const gradient = new Float64Array(point.length);
  tape.forward(point);
  return outputs.map((output) =>
    Array.from(output.value, (_, element) => {
      tape.backward(output, element, gradient);
      solveLower(hessian, gradient);
      return dot(gradient, gradient);
    }),
  );
}
