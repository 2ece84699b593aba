import { cholesky, solveLower } from '../../numerics/cholesky.js';
import type { Variable } from '../../numerics/tape.js';
import { addScaled, dot, maxAbsolute, unitVector } from '../../numerics/vectors.js';
import { FLAT_ERROR } from './judge.js';
import type { Model } from './model.js';
import type { Scaling } from './scaling.js';
import type { Optimum, Progress } from './search.js';

/** In standard errors. Steps this long reach across the limiter's kinks, which would spoil shorter ones. */
const STEP = 0.5;
/** On the scale of the search, for directions that the data barely determine. */
const LONGEST_STEP = 0.1;

/** Gives the standard error of each element of a variable on the tape. */
export type ErrorsOf = (output: Variable) => number[];

/**
 * The delta method on the Hessian of the posterior, from central differences of gradients along the scaled
 * directions. Undefined unless that Hessian is positive definite. Leaves the tape evaluated at the optimum.
 */
export function posteriorErrors(
  model: Model,
  { point, free }: Optimum,
  scaling: Scaling,
  progress?: Progress,
): ErrorsOf | undefined {
  const { tape } = model;
  const objective = tape.objective(model.objective);
  const size = free.length;
  const isMonthly = free.map((index) => model.parameters.list[index].isMonthly === true);
  const hessian = new Float64Array(size * size);
  const [shifted, ahead, behind] = [0, 1, 2].map(() => new Float64Array(point.length));
  free.forEach((index, row) => {
    progress?.(`standard errors, ${row} of ${size} parameters`);
    const direction = scaling.move(unitVector(point.length, index));
    const step = Math.min(STEP, LONGEST_STEP / maxAbsolute(direction));
    addScaled(shifted, point, step, direction);
    objective.valueAndGradient(shifted, ahead);
    addScaled(shifted, point, -step, direction);
    objective.valueAndGradient(shifted, behind);
    addScaled(ahead, ahead, -1, behind);
    const change = scaling.slopes(ahead);
    free.forEach((other, column) => {
      // A kink jolts the slopes of broad parameters however slightly a monthly deviation crosses it. So where the
      // two meet, only the step in the broad one counts; elsewhere the two estimates of an entry are averaged.
      const share = isMonthly[row] === isMonthly[column] ? 0.5 : Number(isMonthly[column]);
      const part = (share * change[other]) / (2 * step);
      hessian[row * size + column] += part;
      hessian[column * size + row] += part;
    });
  });
  tape.forward(point);
  const factor = cholesky(hessian, size);
  if (!factor) return undefined;
  const errorOf = (gradient: Float64Array): number => {
    const slopes = scaling.slopes(gradient);
    const whitened = Float64Array.from(free, (index) => slopes[index]);
    solveLower(factor, whitened);
    return Math.sqrt(dot(whitened, whitened));
  };
  if (model.parameters.estimated.some(({ index }) => errorOf(unitVector(point.length, index)) > FLAT_ERROR))
    return undefined;
  return (output) =>
    Array.from(output.value, (_, element) => {
      tape.backward(output, element, ahead);
      return errorOf(ahead);
    });
}
