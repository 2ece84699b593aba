import { clamp, isBlocked, maxFreeGradient, type Bounds } from '../../numerics/bounds.js';
import { cholesky, solveLower, solveUpper } from '../../numerics/cholesky.js';
import {
  evaluationAt,
  roundingNoise,
  type Evaluation,
  type Objective,
  type SearchResult,
} from '../../numerics/objective.js';
import { addScaled, dot, maxAbsolute } from '../../numerics/vectors.js';

/** An objective that is half a sum of squares. */
export interface LeastSquares {
  readonly objective: Objective;
  readonly residualsAt: (point: Float64Array) => Float64Array;
}

const GRADIENT_TOLERANCE = 1e-6;
const MOST_ITERATIONS = 400;
const LONGEST_STEP = 1;
const DIFFERENCE = 1e-6;
/** The Gauss-Newton matrix is taken afresh once any parameter has moved this far, or after this many steps. */
const STALE_DISTANCE = 0.7;
const STALE_STEPS = 30;
const LEAST_DAMPING = 1e-9;
const MOST_DAMPING = 1e12;

/**
 * Levenberg-Marquardt steps in a box, on exact gradients. The curvature starts as the Gauss-Newton matrix J'J,
 * which costs a replay per parameter, and BFGS updates keep it useful for many steps.
 */
export function minimiseSquares(
  { objective, residualsAt }: LeastSquares,
  start: Float64Array,
  bounds: Bounds,
): SearchResult {
  let current = evaluationAt(objective, start);
  let curvature = gaussNewton(residualsAt, start);
  let [anchor, steps, damping, iterations] = [start, 0, 0.1, 0];
  const slope = (): number => maxFreeGradient(current.point, current.gradient, bounds);
  for (
    ;
    iterations < MOST_ITERATIONS && slope() > GRADIENT_TOLERANCE && damping < MOST_DAMPING;
    iterations++
  ) {
    let move = dampedStep(curvature, damping, current, bounds);
    // More damping, unlike a shorter step, holds back only the parameters that the data say little about.
    while (!(move && maxAbsolute(move) <= LONGEST_STEP) && damping < MOST_DAMPING)
      move = dampedStep(curvature, (damping *= 4), current, bounds);
    if (!move) break;
    const { point } = current;
    const trial = evaluationAt(
      objective,
      move.map((change, i) => clamp(point[i] + change, bounds, i)),
    );
    update(curvature, current, trial);
    if (!improves(current, trial, bounds)) {
      damping = Math.max(4 * damping, 0.01);
      continue;
    }
    damping = Math.max(damping / 4, LEAST_DAMPING);
    current = trial;
    if (
      ++steps < STALE_STEPS &&
      anchor.every((value, i) => Math.abs(value - trial.point[i]) < STALE_DISTANCE)
    )
      continue;
    [curvature, anchor, steps] = [gaussNewton(residualsAt, trial.point), trial.point, 0];
  }
  return { ...current, maxGradient: slope(), iterations };
}

function improves(from: Evaluation, to: Evaluation, bounds: Bounds): boolean {
  const [before, after] = [from, to].map(({ point, gradient }) => maxFreeGradient(point, gradient, bounds));
  if (!Number.isFinite(to.value + after)) return false;
  return Math.abs(to.value - from.value) < roundingNoise(from.value) ? after < before : to.value < from.value;
}

function gaussNewton(residualsAt: LeastSquares['residualsAt'], point: Float64Array): Float64Array {
  const size = point.length;
  const base = residualsAt(point);
  const columns = Array.from(point, (value, i) => {
    const column = residualsAt(point.with(i, value + DIFFERENCE));
    addScaled(column, column, -1, base);
    return column;
  });
  const matrix = new Float64Array(size * size);
  for (let i = 0; i < size; i++)
    for (let k = 0; k <= i; k++)
      matrix[i * size + k] = matrix[k * size + i] = dot(columns[i], columns[k]) / DIFFERENCE ** 2;
  return matrix;
}

/** Solves (B + damping I) step = -gradient for the parameters that no bound holds. */
function dampedStep(
  curvature: Float64Array,
  damping: number,
  { point, gradient }: Evaluation,
  bounds: Bounds,
): Float64Array | undefined {
  const size = point.length;
  const matrix = curvature.slice();
  const step = gradient.map((slope) => -slope);
  for (let i = 0; i < size; i++) {
    if (isBlocked(point[i], step[i], bounds, i)) {
      for (let k = 0; k < size; k++) matrix[i * size + k] = matrix[k * size + i] = Number(i === k);
      step[i] = 0;
    }
    matrix[i * size + i] += damping;
  }
  const factor = cholesky(matrix, size);
  if (!factor) return undefined;
  solveLower(factor, step);
  solveUpper(factor, step);
  return step;
}

/** The BFGS update, with Powell's damping so that the matrix stays positive definite. */
function update(curvature: Float64Array, from: Evaluation, to: Evaluation): void {
  const size = from.point.length;
  const move = to.point.map((value, i) => value - from.point[i]);
  const change = to.gradient.map((slope, i) => slope - from.gradient[i]);
  const expected = move.map((_, i) => dot(move, curvature.subarray(i * size)));
  const [assumed, found] = [dot(move, expected), dot(move, change)];
  if (!(assumed > 0 && Number.isFinite(found))) return;
  const trust = found < 0.2 * assumed ? (0.8 * assumed) / (assumed - found) : 1;
  for (let i = 0; i < size; i++) change[i] = trust * change[i] + (1 - trust) * expected[i];
  const learnt = dot(move, change);
  for (let i = 0; i < size; i++)
    for (let k = 0; k < size; k++)
      curvature[i * size + k] += (change[i] * change[k]) / learnt - (expected[i] * expected[k]) / assumed;
}
