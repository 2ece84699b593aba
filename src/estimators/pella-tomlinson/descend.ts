import type { Bounds } from '../../numerics/bounds.js';
import { minimiseByLbfgs } from '../../numerics/lbfgs.js';
import { minimiseByNewton } from '../../numerics/newton.js';
import type { SearchResult } from '../../numerics/objective.js';
import { GRADIENT_LIMIT } from '../fit-status.js';
import type { Anchor } from './anchored-path.js';
import { anchorAt, peakSensitivity } from './edge.js';
import type { Model } from './model.js';

/** A model with the box on its parameters. */
interface Coordinates {
  readonly model: Model;
  readonly bounds: Bounds;
}

/** The model in ln K, and the means to record it about an anchor. */
export interface Problem extends Coordinates {
  readonly anchored: (anchor: Anchor) => Model;
}

/** Where a descent stopped, in the coordinates it ended with. */
export interface Minimum extends Coordinates {
  readonly result: SearchResult;
}

const GRADIENT_TOLERANCE = 1e-7;
/** Above this sensitivity the valley in ln K is too narrow to follow, and an anchor takes its place. */
const STIFF = 1000;
/** The coordinates are chosen afresh after each leg of Newton steps. */
const LEG = { gradientTolerance: GRADIENT_TOLERANCE, maxIterations: 20 };
const MAX_LEGS = 10;

export function isHeld({ lower, upper }: Bounds, parameter: number): boolean {
  return lower[parameter] === upper[parameter];
}

/** Newton's method from a point in ln K, in whichever coordinates suit the trajectory. */
export function descend(problem: Problem, start: Float64Array): Minimum {
  let next = coordinatesAt(problem, problem.model, start);
  for (let leg = 1; ; leg++) {
    const { model, bounds, point, isAnchored } = next;
    const result = minimiseByNewton(model.objective, point, bounds, LEG);
    next = coordinatesAt(problem, model, result.point);
    const stopped = result.iterations < LEG.maxIterations && next.isAnchored === isAnchored;
    // A descent that stalls far from its anchor may get further from a fresh one.
    const strayed = isAnchored && result.iterations > 0 && result.maxGradient > GRADIENT_TOLERANCE;
    if ((stopped && !strayed) || leg === MAX_LEGS) return { model, bounds, result };
  }
}

/** A point of `model`, restated about an anchor if it is stiff and in ln K if not. */
function coordinatesAt(
  problem: Problem,
  model: Model,
  point: Float64Array,
): Coordinates & { readonly point: Float64Array; readonly isAnchored: boolean } {
  model.objective.value(point);
  const { year, sensitivity } = peakSensitivity(model);
  // An anchor would let go of a K that is being held.
  if (!(sensitivity > STIFF) || isHeld(problem.bounds, 0)) {
    const restated = model.path ? point.with(0, Math.log(model.capacity.value[0])) : point;
    return { model: problem.model, bounds: problem.bounds, point: restated, isAnchored: false };
  }
  const anchor = anchorAt(model, year);
  const { lower, upper } = problem.bounds;
  return {
    model: problem.anchored(anchor),
    // A K near either of its bounds is never stiff.
    bounds: { lower: Array.from(lower).with(0, -Infinity), upper: Array.from(upper).with(0, Infinity) },
    point: point.with(0, Math.log(anchor.path[year])),
    isAnchored: true,
  };
}

/** If the descent stalled, L-BFGS needs no Hessian to get away, and Newton then finishes. */
export function finish(stalled: Minimum): Minimum {
  if (!(stalled.result.maxGradient > GRADIENT_LIMIT)) return stalled;
  const { model, bounds } = stalled;
  const { point } = minimiseByLbfgs(model.objective, stalled.result.point, bounds);
  const result = minimiseByNewton(model.objective, point, bounds, { maxIterations: 2000 });
  const isBetter = result.value <= stalled.result.value || result.maxGradient <= GRADIENT_LIMIT;
  return isBetter ? { model, bounds, result } : stalled;
}
