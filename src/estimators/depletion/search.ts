import type { Bounds } from '../../numerics/bounds.js';
import type { SearchResult } from '../../numerics/objective.js';
import { unitVector } from '../../numerics/vectors.js';
import { judgeFit, type Verdict } from '../fit-status.js';
import { controlled, type SearchControl } from '../search-control.js';
import { offsetsOf } from './block-arrow.js';
import { descend } from './descend.js';
import type { FitData } from './fit-data.js';
import type { Model } from './model.js';
import type { Parameter } from './parameter.js';
import { parametersOf, type Guess } from './starting-values.js';

export interface Minimum {
  readonly parameters: readonly Parameter[];
  readonly result: SearchResult;
  readonly verdict: Verdict;
}

const USUAL_GUESS: Guess = { survivorsPerCatch: 0.1, delay: 0 };
const OTHER_GUESSES: readonly Guess[] = [
  { survivorsPerCatch: 2, delay: 0 },
  { survivorsPerCatch: 0.01, delay: 2 },
  { survivorsPerCatch: 0.3, delay: -2 },
];
/** A parameter with a standard error above this lies in a direction that is flat but for rounding. */
const FLAT_ERROR = 100;
/** Minima whose objectives differ by less than this are as good as each other. */
const TIE = 1e-6;

/** The best minimum found. Leaves the model there and, if the fit converged, its solver with the exact Hessian. */
export function search(model: Model, data: FitData, control: SearchControl = {}): Minimum {
  const from = (guess: Guess, steering: SearchControl): Minimum => {
    const parameters = parametersOf(data, guess);
    const usual = {
      start: new Float64Array(parameters.map(({ start }) => start)),
      bounds: { lower: parameters.map(({ lower }) => lower), upper: parameters.map(({ upper }) => upper) },
    };
    const names = parameters.map(({ name }) => name);
    const result = descend(model, controlled(names, usual, steering));
    return { parameters, result, verdict: judge(model, parameters, result, control) };
  };
  const first = from(USUAL_GUESS, control);
  if (control.jitter || (first.verdict.status === 'converged' && !hasRivals(data))) return first;

  const guesses = control.start ? [USUAL_GUESS, ...OTHER_GUESSES] : OTHER_GUESSES;
  const best = guesses
    .map((guess) => from(guess, { fixed: control.fixed }))
    .reduce((leader, next) => (isBetter(next, leader) ? next : leader), first);
  model.value(best.result.point);
  model.differentiate(best.result.gradient);
  return { ...best, verdict: judge(model, best.parameters, best.result, control) };
}

/** Whether the objective is apt to have several minima, so that one start is not enough. */
function hasRivals({ assumptions }: FitData): boolean {
  const { model, curve, isIndexSelective } = assumptions;
  return model === 'selectivity' || curve === 'dome' || isIndexSelective;
}

function isBetter(next: Minimum, leader: Minimum): boolean {
  const gain = leader.result.value - next.result.value;
  if (Math.abs(gain) > TIE) return gain > 0;
  return Number.isNaN(leader.result.value) || next.result.maxGradient < leader.result.maxGradient;
}

function judge(
  model: Model,
  parameters: readonly Parameter[],
  result: SearchResult,
  { fixed }: SearchControl,
): Verdict {
  const isHeld = parameters.map(({ name }) => name === fixed?.parameter);
  const bounds: Bounds = {
    lower: parameters.map(({ lower }, i) => (isHeld[i] ? -Infinity : lower)),
    upper: parameters.map(({ upper }, i) => (isHeld[i] ? Infinity : upper)),
  };
  const isDefinite = model.solver.factor(true, 0, isHeld);
  const flat =
    isDefinite || model.solver.factor(false, 1 / FLAT_ERROR ** 4, isHeld) ? flatParameter(model) : undefined;
  const verdict = judgeFit({
    result,
    bounds,
    describeBound: (i, side) => `${parameters[i].name} is on its ${side} bound: ${parameters[i].meaning}.`,
    hessian: isDefinite && flat === undefined ? undefined : { factor: undefined },
  });
  if (verdict.status !== 'hessian-not-positive-definite' || flat === undefined) return verdict;
  return { ...verdict, message: `${parameters[flat].name} is not determined: ${parameters[flat].meaning}.` };
}

/** The first parameter without a usable error. A month's F needs no look, since its penalty ties it to the rest. */
function flatParameter({ seasons, shared, solver }: Model): number | undefined {
  const offsets = offsetsOf(seasons, shared);
  for (const [block, { size }] of seasons.entries()) {
    for (let i = block === 0 ? 0 : shared; i < Math.min(size, shared + 2); i++) {
      if (!(solver.variance(block, unitVector(size, i)) < FLAT_ERROR ** 2)) return offsets[block] + i;
    }
  }
  return undefined;
}
