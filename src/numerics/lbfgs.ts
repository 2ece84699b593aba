import { clamp, isBlocked, maxFreeGradient, type Bounds } from './bounds.js';
import {
  evaluationAt,
  roundingNoise,
  type Evaluation,
  type Objective,
  type SearchResult,
} from './objective.js';
import { addScaled, dot, maxAbsolute } from './vectors.js';

export interface LbfgsOptions {
  /** Stop when no free slope exceeds this. Default 1e-6. */
  readonly gradientTolerance?: number;
  /** Default 2000. */
  readonly maxIterations?: number;
  /** Multiplies a vector in place by a rough inverse of the Hessian, which must be positive definite. */
  readonly precondition?: (vector: Float64Array) => void;
  /** No parameter moves further than this at the first trial of a step. Default: no limit. */
  readonly longestStep?: number;
}

const PAIRS = 20;
const MAX_TRIALS = 50;

/** Limited-memory BFGS in a box, for any number of parameters of order 1. */
export function minimiseByLbfgs(
  objective: Objective,
  start: ArrayLike<number>,
  bounds: Bounds,
  { gradientTolerance = 1e-6, maxIterations = 2000, precondition, longestStep = Infinity }: LbfgsOptions = {},
): SearchResult {
  const size = start.length;
  const inside = Array.from(start, (value, i) => clamp(value, bounds, i));
  let current = evaluationAt(objective, inside);
  let trial: Evaluation = { point: new Float64Array(size), gradient: new Float64Array(size), value: NaN };
  const memory = new CurvatureMemory(precondition);
  const direction = new Float64Array(size);
  let iterations = 0;
  while (
    iterations < maxIterations &&
    maxFreeGradient(current.point, current.gradient, bounds) > gradientTolerance
  ) {
    chooseDirection(current, memory, bounds, direction);
    const reach = maxAbsolute(direction);
    if (reach > longestStep) scale(direction, longestStep / reach);
    if (searchLine(objective, current, direction, bounds, trial)) {
      memory.learn(current, trial, bounds);
      [current, trial] = [trial, current];
      iterations++;
    } else if (!memory.forget()) break;
  }
  return { ...current, maxGradient: maxFreeGradient(current.point, current.gradient, bounds), iterations };
}

function chooseDirection(
  { point, gradient }: Evaluation,
  memory: CurvatureMemory,
  bounds: Bounds,
  direction: Float64Array,
): void {
  for (let i = 0; i < point.length; i++)
    direction[i] = isBlocked(point[i], -gradient[i], bounds, i) ? 0 : -gradient[i];
  memory.applyInverseHessian(direction);
  for (let i = 0; i < point.length; i++) {
    if (isBlocked(point[i], -gradient[i], bounds, i) || isBlocked(point[i], direction[i], bounds, i))
      direction[i] = 0;
  }
}

/** Fills `trial` with a point that meets the weak Wolfe conditions on the path projected into the box. */
function searchLine(
  objective: Objective,
  from: Evaluation,
  direction: Float64Array,
  bounds: Bounds,
  trial: Evaluation,
): boolean {
  const slope = dot(from.gradient, direction);
  if (!(slope < 0)) return false;
  let [tooShort, tooLong, length] = [0, Infinity, 1];
  for (let attempt = 0; attempt < MAX_TRIALS; attempt++) {
    let expectedChange = 0;
    for (let i = 0; i < direction.length; i++) {
      trial.point[i] = clamp(from.point[i] + length * direction[i], bounds, i);
      expectedChange += from.gradient[i] * (trial.point[i] - from.point[i]);
    }
    trial.value = objective.valueAndGradient(trial.point, trial.gradient);
    let endSlope = 0;
    for (let i = 0; i < direction.length; i++) {
      if (!isBlocked(trial.point[i], direction[i], bounds, i)) endSlope += trial.gradient[i] * direction[i];
    }
    const change = trial.value - from.value;
    // Where rounding hides the change in value, the slope shows whether the step overshot.
    const hidden = Math.abs(change) < roundingNoise(from.value);
    const descends = hidden ? endSlope < -0.9 * slope : change < Math.min(0, 1e-4 * expectedChange);
    if (!descends || !Number.isFinite(change + endSlope)) tooLong = length;
    else if (endSlope < 0.9 * slope) tooShort = length;
    else return true;
    if (tooLong === Infinity) length *= 4;
    else if (tooShort > 0) length = (tooShort + tooLong) / 2;
    else {
      // The minimum of the parabola through both values and the first slope, kept within reason.
      const share = expectedChange / (2 * (expectedChange - change));
      length *= share > 0.1 ? Math.min(share, 0.5) : 0.1;
    }
  }
  return false;
}

interface Pair {
  readonly move: Float64Array;
  readonly gradientChange: Float64Array;
  /** move . gradientChange */
  curvature: number;
  /** Scratch for the two-loop recursion. */
  weight: number;
}

/** The latest moves and the changes of gradient that they brought, oldest first. */
class CurvatureMemory {
  private readonly pairs: Pair[] = [];
  private spare: Pair | undefined;

  constructor(private readonly precondition: LbfgsOptions['precondition']) {}

  learn(from: Evaluation, to: Evaluation, bounds: Bounds): void {
    const size = from.point.length;
    const pair = (this.spare ??= {
      move: new Float64Array(size),
      gradientChange: new Float64Array(size),
      curvature: 0,
      weight: 0,
    });
    const { move, gradientChange } = pair;
    for (let i = 0; i < size; i++) {
      move[i] = to.point[i] - from.point[i];
      // Leaving out held parameters makes the pair describe the problem in the free ones.
      const held = move[i] === 0 && isBlocked(from.point[i], -from.gradient[i], bounds, i);
      gradientChange[i] = held ? 0 : to.gradient[i] - from.gradient[i];
    }
    pair.curvature = dot(move, gradientChange);
    if (!(pair.curvature > Number.EPSILON * dot(gradientChange, gradientChange))) return;
    this.spare = this.pairs.push(pair) > PAIRS ? this.pairs.shift() : undefined;
  }

  /** False if there was nothing to forget. */
  forget(): boolean {
    return this.pairs.splice(0).length > 0;
  }

  /** The two-loop recursion, in place. */
  applyInverseHessian(vector: Float64Array): void {
    const { pairs } = this;
    for (let k = pairs.length - 1; k >= 0; k--) {
      const pair = pairs[k];
      pair.weight = dot(pair.move, vector) / pair.curvature;
      addScaled(vector, vector, -pair.weight, pair.gradientChange);
    }
    if (this.precondition) this.precondition(vector);
    else scale(vector, this.typicalInverse(vector));
    for (const { move, gradientChange, curvature, weight } of pairs) {
      addScaled(vector, vector, weight - dot(gradientChange, vector) / curvature, move);
    }
  }

  /** With no pairs yet, what scales the vector to a largest element of 1. */
  private typicalInverse(vector: Float64Array): number {
    const latest = this.pairs.at(-1);
    return latest
      ? latest.curvature / dot(latest.gradientChange, latest.gradientChange)
      : 1 / maxAbsolute(vector);
  }
}

function scale(vector: Float64Array, factor: number): void {
  for (let i = 0; i < vector.length; i++) vector[i] *= factor;
}
