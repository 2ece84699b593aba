import { clamp, isBlocked, maxFreeGradient } from '../../numerics/bounds.js';
import { roundingNoise, type SearchResult } from '../../numerics/objective.js';
import { maxAbsolute } from '../../numerics/vectors.js';
import type { SearchStart } from '../search-control.js';
import type { Model } from './model.js';

const GRADIENT_TOLERANCE = 1e-7;
const MAX_ITERATIONS = 500;
/** No parameter moves further than this in one step. */
const LONGEST_STEP = 2;
const [FIRST_DAMPING, LEAST_DAMPING, MOST_DAMPING] = [0.1, 1e-10, 1e14];
/** Steps that gain nothing beyond rounding, after which the search gives up. */
const MAX_STALLS = 4;

/**
 * Newton's method with Levenberg's damping, by Gauss-Newton wherever the Hessian is not positive definite.
 * Leaves the model evaluated and differentiated where it stops.
 */
export function descend(model: Model, { start, bounds }: SearchStart): SearchResult {
  const { solver } = model;
  const point = start.slice();
  const [gradient, step, trial] = [0, 1, 2].map(() => new Float64Array(point.length));
  const isHeld = new Array<boolean>(point.length).fill(false);
  let value = model.value(point);
  let damping = FIRST_DAMPING;

  /** The objective after one damped step, or NaN if that step is none to take. */
  function tryStep(): number {
    if (!solver.factor(true, damping, isHeld) && !solver.factor(false, damping, isHeld)) return NaN;
    step.set(gradient);
    solver.solve(step);
    if (maxAbsolute(step) > LONGEST_STEP) return NaN;
    for (let i = 0; i < point.length; i++) trial[i] = clamp(point[i] - step[i], bounds, i);
    return model.value(trial);
  }

  for (let iterations = 0, stalls = 0; ; iterations++) {
    model.differentiate(gradient);
    const maxGradient = maxFreeGradient(point, gradient, bounds);
    if (!(maxGradient > GRADIENT_TOLERANCE) || iterations === MAX_ITERATIONS || stalls === MAX_STALLS)
      return { point, value, gradient, maxGradient, iterations };
    for (let i = 0; i < point.length; i++)
      isHeld[i] = bounds.lower[i] === bounds.upper[i] || isBlocked(point[i], -gradient[i], bounds, i);

    const noise = roundingNoise(value);
    let next = tryStep();
    while (!(next <= value + noise) && damping < MOST_DAMPING) {
      damping *= 4;
      next = tryStep();
    }
    if (next <= value + noise) {
      stalls = next < value - noise ? 0 : stalls + 1;
      point.set(trial);
      value = next;
      damping = Math.max(damping / 8, LEAST_DAMPING);
    } else {
      stalls = MAX_STALLS;
      model.value(point);
    }
  }
}
