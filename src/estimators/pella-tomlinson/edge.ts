// How finely the fitted stock is balanced between collapse and recovery.
import type { CholeskyFactor } from '../../numerics/cholesky.js';
import { standardErrors } from '../../numerics/delta-method.js';
import type { Anchor } from './anchored-path.js';
import { bendOf } from './curve.js';
import { FLOOR, floored } from './dynamics.js';
import type { Model } from './model.js';

/** K is pinned by the edge when the sensitivity is above the first and K's relative error below the second. */
const EDGE_SENSITIVITY = 100;
const PINNED_ERROR = 0.01;

export const EDGE_NOTICE =
  'The fitted stock is balanced on the edge of collapse, where a slightly smaller K could not take the catches. ' +
  'The small standard errors of K and of what follows from it reflect that balance, not the real stock.';

/** The year most sensitive to K at the last replay, with its |d ln depletion / d ln K|. It precedes any collapse. */
export function peakSensitivity(model: Model): { year: number; sensitivity: number } {
  const { capacity, rate, shape, initialDepletion, catches, left } = model;
  const excess = shape.value[0] - 1;
  const peak = { year: 0, sensitivity: 0 };
  let carried = initialDepletion.value[0];
  let response = 0;
  for (let year = 0; year < left.length && left[year] >= FLOOR; year++) {
    response *= 1 - rate.value[0] * (1 + (excess + 1) * bendOf(carried, excess));
    response += catches[year] / capacity.value[0];
    carried = left[year];
    if (Math.abs(response) <= peak.sensitivity * carried) continue;
    peak.year = year + 1;
    peak.sensitivity = Math.abs(response) / carried;
  }
  return peak;
}

/** The last replay, as an anchor in the given year. */
export function anchorAt({ capacity, initialDepletion, left }: Model, year: number): Anchor {
  const path = new Float64Array(left.length + 1);
  path[0] = initialDepletion.value[0];
  path.set(left.map(floored), 1);
  return { year, capacity: capacity.value[0], path };
}

/** The standard error of ln K. */
export function capacityError(
  { tape, capacity }: Model,
  point: Float64Array,
  hessian: CholeskyFactor,
): number {
  return standardErrors(tape, [capacity], point, hessian)[0][0] / capacity.value[0];
}

/** Whether K's error is small only because of the edge. The model's last replay must be at `point`. */
export function isPinnedByEdge(model: Model, point: Float64Array, hessian: CholeskyFactor): boolean {
  return (
    peakSensitivity(model).sensitivity > EDGE_SENSITIVITY &&
    capacityError(model, point, hessian) < PINNED_ERROR
  );
}
