import { range } from 'd3-array';
import { type Bounds, isBlocked, maxFreeGradient } from '../../numerics/bounds.js';
import { minimiseByLbfgs } from '../../numerics/lbfgs.js';
import {
  type Evaluation,
  evaluationAt,
  type Objective,
  type SearchResult,
} from '../../numerics/objective.js';
import type { SearchStart } from '../search-control.js';
import { informationAt } from './information.js';
import type { Model } from './model.js';
import { Scaling } from './scaling.js';

export interface Optimum extends SearchResult {
  readonly free: readonly number[];
  readonly scaling?: Scaling;
  /** What a Newton step on the Gauss-Newton curvature would still take off the objective. */
  readonly gain: number;
}

export type Progress = (line: string) => void;

/** The gains at which the last phase stops, and the earlier ones. */
const [FINAL_GAIN, EARLY_GAIN] = [1e-4, 1];
const LEAST_RIDGE = 1e-4;
/** Far from the optimum, a move of 1 in a log must promise about this share of the whole gain. */
const DAMPING = 0.02;
/** Of L-BFGS, between one scaling and the next. */
const FIRST_ITERATIONS = 8;
const MOST_ITERATIONS = 300;
const MOST_ROUNDS = 30;
/** Gradients in a row that may bring next to nothing. */
const PATIENCE = 25;

/** Frees the parameters phase by phase or, from a start that is already a fit, all at once. */
export function search(
  model: Model,
  { start, bounds }: SearchStart,
  isWarm: boolean,
  progress?: Progress,
): Optimum {
  const { list } = model.parameters;
  const written = [...new Set(list.map(({ phase }) => phase))].sort((left, right) => left - right);
  const early = isWarm ? [] : written.slice(0, Math.max(1, written.length - 1));
  const inPhase = (position: number): Progress | undefined =>
    progress &&
    ((line) => {
      progress(`phase ${position + 1} of ${early.length + 1}, ${line}`);
    });
  let point = start;
  model.isEarly.value[0] = 1;
  early.forEach((phase, position) => {
    const [lower, upper] = [bounds.lower, bounds.upper].map((ends) =>
      point.map((value, index) => (list[index].phase <= phase ? ends[index] : value)),
    );
    ({ point } = descend(model, point, { lower, upper }, EARLY_GAIN, inPhase(position)));
  });
  model.isEarly.value[0] = 0;
  return descend(model, point, bounds, FINAL_GAIN, inPhase(early.length));
}

/** Rounds of L-BFGS, each scaled by the curvature at its start, and longer as that curvature settles. */
function descend(
  model: Model,
  start: Float64Array,
  bounds: Bounds,
  target: number,
  progress?: Progress,
): Optimum {
  const objective = reporting(model.tape.objective(model.objective), progress);
  let current: Evaluation = evaluationAt(objective, start);
  let iterations = 0;
  for (let round = 0, fall = Infinity; ; round++) {
    const { point, gradient, value } = current;
    const free = range(point.length).filter(
      (index) =>
        bounds.lower[index] < bounds.upper[index] &&
        !isBlocked(point[index], -gradient[index], bounds, index),
    );
    const information = informationAt(model, point, free);
    const scaling = Scaling.of(information, LEAST_RIDGE);
    const gain = scaling?.gain(gradient) ?? Infinity;
    const damped = Scaling.of(information, LEAST_RIDGE + DAMPING * Math.min(gain, fall));
    if (!damped || !(gain > target) || fall < target / 10 || round === MOST_ROUNDS) {
      return {
        ...current,
        maxGradient: maxFreeGradient(point, gradient, bounds),
        iterations,
        free,
        scaling,
        gain,
      };
    }
    const result = minimiseByLbfgs(untilDone(objective, damped, target), point, bounds, {
      gradientTolerance: 0,
      longestStep: 1,
      maxIterations: Math.min(MOST_ITERATIONS, FIRST_ITERATIONS * 2 ** round),
      precondition(vector) {
        vector.set(damped.move(damped.slopes(vector)));
      },
    });
    current = result;
    iterations += result.iterations;
    fall = value - current.value;
  }
}

/** Ends a round, by having no more values, once little is left to gain or the search is stuck on a kink. */
function untilDone(objective: Objective, scaling: Scaling, target: number): Objective {
  let [record, idle, isDone] = [Infinity, 0, false];
  return {
    value: (point) => objective.value(point),
    valueAndGradient(point, gradient) {
      if (isDone) return NaN;
      const value = objective.valueAndGradient(point, gradient);
      if (value < record - target / 10) [record, idle] = [value, 0];
      isDone = ++idle > PATIENCE || (value <= record && scaling.gain(gradient) < target / 2);
      return value;
    },
  };
}

function reporting(objective: Objective, progress?: Progress): Objective {
  let [count, best] = [0, Infinity];
  return {
    value: (point) => objective.value(point),
    valueAndGradient(point, gradient) {
      const value = objective.valueAndGradient(point, gradient);
      if (value < best) best = value;
      count++;
      progress?.(`${count} gradients, objective ${best.toFixed(3)}`);
      return value;
    },
  };
}
