import { cholesky, type CholeskyFactor } from '../../numerics/cholesky.js';
import { hessian } from '../../numerics/hessian.js';
import { judgeFit, type Verdict } from '../fit-status.js';
import { isHeld, type Minimum } from './descend.js';
import { FLOOR } from './dynamics.js';
import type { Model } from './model.js';
import type { Parameter } from './parameters.js';

/** The status, and the factored Hessian of the parameters not held. Leaves the model replayed at the minimum. */
export function judge(
  { model, bounds, result }: Minimum,
  parameters: readonly Parameter[],
  firstYear: number,
): { verdict: Verdict; factor: CholeskyFactor | undefined } {
  const size = parameters.length;
  const free = [...parameters.keys()].filter((position) => !isHeld(bounds, position));
  // The Hessian is always computed, so that asking for standard errors cannot change the status.
  const whole = hessian(model.objective, result.point);
  const block = new Float64Array(free.flatMap((row) => free.map((column) => whole[row * size + column])));
  const factor = cholesky(block, free.length);
  model.tape.forward(result.point);
  const ofFree = (values: ArrayLike<number>): Float64Array =>
    new Float64Array(free.map((position) => values[position]));
  const verdict = judgeFit({
    result: { ...result, point: ofFree(result.point), gradient: ofFree(result.gradient) },
    bounds: { lower: ofFree(bounds.lower), upper: ofFree(bounds.upper) },
    describeBound: (parameter, side) => parameters[free[parameter]].onBound[side],
    catchPenalty: describePenalty(model, firstYear),
    hessian: { factor },
  });
  return { verdict, factor };
}

function describePenalty({ left }: Model, firstYear: number): string | undefined {
  const year = left.findIndex((share) => share < FLOOR);
  if (year < 0) return undefined;
  return (
    `The best fit cannot take the catch of ${firstYear + year}, which leaves under ${100 * FLOOR}% of K. ` +
    'Check that catch, or try another shape, cmax or initialDepletion.'
  );
}
