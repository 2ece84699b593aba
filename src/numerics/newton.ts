import { clamp, isBlocked, maxFreeGradient, type Bounds } from './bounds.js';
import { hessianAlongAxes, refineHessian } from './hessian.js';
import {
  evaluationAt,
  roundingNoise,
  type Evaluation,
  type Objective,
  type SearchResult,
} from './objective.js';
import { symmetricEigen } from './symmetric-eigen.js';
import { addScaled, dot } from './vectors.js';

export interface NewtonOptions {
  /** Stop when no free slope exceeds this. Default 1e-8. */
  readonly gradientTolerance?: number;
  /** Default 200. */
  readonly maxIterations?: number;
}

interface Step {
  readonly move: Float64Array;
  /** The direction of greatest curvature, when there are others: straight up the wall of a valley. */
  readonly wall?: { readonly direction: Float64Array; readonly curvature: number };
}

/** The longest move along any one principal direction. */
const LONGEST_MOVE = 1;
const MAX_TRIALS = 30;
const MAX_CORRECTIONS = 3;

/** Newton's method in a box, for a handful of parameters of order 1. */
export function minimiseByNewton(
  objective: Objective,
  start: ArrayLike<number>,
  bounds: Bounds,
  { gradientTolerance = 1e-8, maxIterations = 200 }: NewtonOptions = {},
): SearchResult {
  const inside = new Float64Array(start).map((value, i) => clamp(value, bounds, i));
  let current = evaluationAt(objective, inside);
  let curvature = hessianAlongAxes(objective, current.point);
  const advance = (): Evaluation | undefined =>
    searchLine(objective, current, stepWithinBounds(current, curvature, bounds), bounds);
  for (let iterations = 0, lastGradient = Infinity; ; iterations++) {
    const maxGradient = maxFreeGradient(current.point, current.gradient, bounds);
    let next: Evaluation | undefined;
    if (maxGradient > gradientTolerance && iterations < maxIterations) {
      // A Hessian that has just cut the gradient a hundredfold is worth another step.
      if (maxGradient < lastGradient / 100) next = advance();
      if (next === undefined) {
        curvature = refineHessian(objective, current.point, curvature);
        next = advance();
      }
    }
    const { point, gradient, value } = current;
    if (next === undefined) return { point, gradient, value, maxGradient, iterations };
    current = next;
    lastGradient = maxGradient;
  }
}

/** Holds each parameter that the slope, or else the step, would push through its bound. */
function stepWithinBounds({ point, gradient }: Evaluation, curvature: Float64Array, bounds: Bounds): Step {
  let free: number[] = [];
  for (let i = 0; i < point.length; i++) if (!isBlocked(point[i], -gradient[i], bounds, i)) free.push(i);
  for (;;) {
    const step = stepAmong(free, gradient, curvature);
    const stillFree = free.filter((i) => !isBlocked(point[i], step.move[i], bounds, i));
    if (stillFree.length === free.length) return step;
    free = stillFree;
  }
}

/** The Newton step with each curvature made positive, so that it leads downhill from a saddle or a ridge too. */
function stepAmong(free: readonly number[], gradient: Float64Array, curvature: Float64Array): Step {
  const size = gradient.length;
  const block: number[] = [];
  for (const row of free) for (const column of free) block.push(curvature[row * size + column]);
  const { values, vectors } = symmetricEigen(block, free.length);
  const move = new Float64Array(size);
  let wall: Step['wall'];
  for (let k = 0; k < free.length; k++) {
    const direction = new Float64Array(size);
    for (let i = 0; i < free.length; i++) direction[free[i]] = vectors[k][i];
    const slope = dot(gradient, direction);
    const distance = slope === 0 ? 0 : Math.min(LONGEST_MOVE, Math.abs(slope / values[k]));
    addScaled(move, move, -Math.sign(slope) * distance, direction);
    if (free.length > 1 && values[k] > (wall?.curvature ?? 0)) wall = { direction, curvature: values[k] };
  }
  return { move, wall };
}

/** Backtracks from the whole step, or from the first bound on the way. Undefined when nothing is better. */
function searchLine(
  objective: Objective,
  from: Evaluation,
  step: Step,
  bounds: Bounds,
): Evaluation | undefined {
  const slope = dot(from.gradient, step.move);
  if (!(slope < 0)) return undefined;
  const size = from.point.length;
  const trial = { point: new Float64Array(size), gradient: new Float64Array(size), value: NaN };
  const moveTo = (base: Float64Array, scale: number, direction: Float64Array): void => {
    for (let i = 0; i < size; i++) trial.point[i] = clamp(base[i] + scale * direction[i], bounds, i);
    trial.value = objective.valueAndGradient(trial.point, trial.gradient);
  };
  const noise = roundingNoise(from.value);
  let share = shareWithinBounds(from.point, step.move, bounds);
  if (-slope * share < noise) {
    // The gain is too small to see in the value, so a step must flatten the gradient or reach a bound.
    moveTo(from.point, share, step.move);
    const [before, after] = [from, trial].map((at) => maxFreeGradient(at.point, at.gradient, bounds));
    return trial.value <= from.value + 100 * noise && (share < 1 || after < before) ? trial : undefined;
  }
  for (let attempt = 0; attempt < MAX_TRIALS; attempt++, share /= 3) {
    const target = from.value + 1e-4 * share * slope;
    moveTo(from.point, share, step.move);
    // A straight step runs up the side of a curved valley. Sliding back down saves most of its length.
    for (let slide = 0; step.wall && slide < MAX_CORRECTIONS && trial.value >= target; slide++) {
      const { direction, curvature } = step.wall;
      const before = trial.value;
      moveTo(trial.point, -dot(trial.gradient, direction) / curvature, direction);
      if (!(trial.value < before)) break;
    }
    if (trial.value < target) return trial;
  }
  return undefined;
}

/** How much of the move fits in the box. It errs long, so that clamping lands exactly on the bound. */
function shareWithinBounds(point: Float64Array, move: Float64Array, { lower, upper }: Bounds): number {
  let share = 1;
  for (let i = 0; i < point.length; i++) {
    const room = move[i] < 0 ? point[i] - lower[i] : upper[i] - point[i];
    share = Math.min(share, (room * (1 + 1e-12) + 1e-15) / Math.abs(move[i]));
  }
  return share;
}
