import { cumsum, least, mean, range, sum } from 'd3-array';
import type { Bounds } from '../../numerics/bounds.js';
import type { SearchResult } from '../../numerics/objective.js';
import { GRADIENT_LIMIT } from '../fit-status.js';
import { controlled, type SearchControl } from '../search-control.js';
import { unfishedPerRecruit } from './biology.js';
import type { Cohort } from './cohorts.js';
import type { FitData } from './fit-data.js';
import { minimiseSquares, type LeastSquares } from './least-squares.js';
import type { Model } from './model.js';

/** Each cohort stays within this factor of the level that the catches suggest. */
export const WIDEST_FACTOR = 1e4;
/** The levels that a cold start tries, as logs of that factor. */
const SCAN = range(0.5, 6, 0.5);
/** A smaller share of a year's catch than this is rounding, or the band's edge. */
const NEGLIGIBLE_EXCESS = 1e-6;

export interface Search {
  readonly result: SearchResult;
  /** The usual ones, which a fixed parameter does not have. */
  readonly bounds: Bounds;
}

/** The years, counted from the first, whose catch the last replay could not take as it was. */
export function penalisedYears({ projection }: Model): number[] {
  return projection.removals.flatMap(({ excess }, t) => (excess > NEGLIGIBLE_EXCESS ? [t] : []));
}

export function search(
  model: Model,
  data: FitData,
  cohorts: readonly Cohort[],
  control: SearchControl = {},
): Search {
  const names = cohorts.map(({ name }) => name);
  const at = (level: number): Float64Array => Float64Array.from(cohorts, ({ offset }) => level + offset);
  const base = catchLevel(data);
  const bounds = { lower: at(base - Math.log(WIDEST_FACTOR)), upper: at(base + Math.log(WIDEST_FACTOR)) };
  const descend = (level: number, steering: SearchControl): SearchResult => {
    const steered = controlled(names, { start: at(level), bounds }, steering);
    const result = minimiseSquares(leastSquares(model), steered.start, steered.bounds);
    model.tape.forward(result.point);
    return result;
  };
  // From a little above the best even recruitment, since the objective is roughest where catches cannot be taken.
  const cold = (): number =>
    base + 0.25 + (least(SCAN, (step) => model.objective.value(at(base + step))) ?? 0);

  const warm = mean(cohorts, ({ name, age }) => (age === 0 ? control.start?.get(name) : undefined));
  let result = descend(warm ?? cold(), control);
  const isPoor = !(result.maxGradient <= GRADIENT_LIMIT) || penalisedYears(model).length > 0;
  if (isPoor && warm !== undefined && !control.jitter) {
    const afresh = descend(cold(), { fixed: control.fixed });
    if (!(result.value <= afresh.value)) result = afresh;
  }
  const fixed = names.indexOf(control.fixed?.parameter ?? '');
  if (fixed >= 0) [bounds.lower[fixed], bounds.upper[fixed]] = [-Infinity, Infinity];
  return { result, bounds };
}

/** The log of the recruitment whose unfished stock, from the smaller sizes caught upwards, equals a mean year's catch. */
function catchLevel({ biology, numbers, years }: FitData): number {
  const { classCount, starts, cells } = biology.grid;
  const below = cumsum(range(classCount), (j: number) => sum(numbers, (caught) => caught[j]));
  const total = below[classCount - 1];
  const smallest = below.findIndex((caught) => caught > total / 4);
  const fish = sum(
    unfishedPerRecruit(biology, years[0]).subarray(Math.min(starts[smallest], cells.length - 1)),
  );
  return Math.log(total / years.length / Math.max(fish, 1 / WIDEST_FACTOR));
}

function leastSquares({ tape, objective, terms }: Model): LeastSquares {
  const count = sum(terms, ([, { value }]) => value.length);
  return {
    objective,
    residualsAt(point) {
      tape.forward(point);
      const residuals = new Float64Array(count);
      let filled = 0;
      for (const [, { value }] of terms) {
        residuals.set(value, filled);
        filled += value.length;
      }
      return residuals;
    },
  };
}
