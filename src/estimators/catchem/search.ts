import { isBlocked, maxFreeGradient, type Bounds } from '../../numerics/bounds.js';
import { minimiseByLbfgs } from '../../numerics/lbfgs.js';
import { minimiseByRestartedSimplex } from '../../numerics/nelder-mead.js';
import { evaluationAt, type Evaluation, type SearchResult } from '../../numerics/objective.js';
import { randomStreams } from '../../numerics/random-streams.js';
import type { SearchStart } from '../search-control.js';
import type { Curvature } from './curvature.js';
import type { Model } from './model.js';
import { DEFAULT_SIMPLEX } from './settings.js';

const GRADIENT_TOLERANCE = 1e-5;
const DAMPING_PER_GRADIENT = 0.01;
const MOST_DAMPING = 30;
/** In logs. A longer step can land on a plateau, such as a huge plus group that nothing selects. */
const LONGEST_STEP = 2;
const MOST_ROUNDS = 150;
/** L-BFGS steps between factorings, which cost about as much. */
const STEPS_PER_ROUND = 16;
/** After this many rounds the Fisher information is evidently a poor guide, and the Hessian is tried first. */
const FISHER_ROUNDS = 3;

/** Rounds of L-BFGS, each guided by the curvature at its start, which is damped while the gradient is large. */
export function searchByGradient(
  model: Model,
  curvature: Curvature,
  { start, bounds }: SearchStart,
): SearchResult {
  const { objective } = model;
  const { front } = curvature;
  let result = resultAt(model, start, bounds);
  for (let round = 0; round < MOST_ROUNDS && result.maxGradient > GRADIENT_TOLERANCE; round++) {
    const damping = dampingAt(
      result,
      bounds,
      Math.min(MOST_DAMPING, DAMPING_PER_GRADIENT * result.maxGradient),
    );
    if (round >= FISHER_ROUNDS) curvature.factor(true, damping);
    if (round < FISHER_ROUNDS || !(front.leastPivot > 0)) curvature.factor(false, damping);
    const next = minimiseByLbfgs(objective, result.point, bounds, {
      gradientTolerance: GRADIENT_TOLERANCE,
      maxIterations: STEPS_PER_ROUND,
      longestStep: LONGEST_STEP,
      precondition: (vector) => {
        front.elimination.solve(vector);
      },
    });
    if (next.iterations === 0) return resultAt(model, result.point, bounds);
    // A round that stalls leaves the tape at a rejected trial.
    result = next.iterations < STEPS_PER_ROUND ? resultAt(model, next.point, bounds) : next;
  }
  return result;
}

export function searchBySimplex(
  model: Model,
  { start, bounds }: SearchStart,
  notices: string[],
): SearchResult {
  const { seed = DEFAULT_SIMPLEX.seed, maxRestarts = DEFAULT_SIMPLEX.maxRestarts } = model.problem.settings;
  const uniform = randomStreams(seed, 1)('simplex');
  const cost = (point: Float64Array): number => model.objective.value(point);
  const { point, settled } = minimiseByRestartedSimplex(cost, start, bounds, uniform, maxRestarts);
  if (!settled) notices.push('The simplex search reached maxRestarts before five restarts in a row agreed.');
  return resultAt(model, point, bounds);
}

/** The same for every parameter, but infinite for any that is fixed or held by a bound. */
export function dampingAt({ point, gradient }: Evaluation, bounds: Bounds, damping: number): Float64Array {
  return point.map((value, i) =>
    bounds.lower[i] === bounds.upper[i] || isBlocked(value, -gradient[i], bounds, i) ? Infinity : damping,
  );
}

/** Leaves the tape at the point, with its adjoints. */
function resultAt({ objective }: Model, point: Float64Array, bounds: Bounds): SearchResult {
  const evaluation = evaluationAt(objective, point);
  return { ...evaluation, maxGradient: maxFreeGradient(point, evaluation.gradient, bounds), iterations: 0 };
}
