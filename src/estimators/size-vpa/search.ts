import { mean, sum } from 'd3-array';
import type { Bounds } from '../../numerics/bounds.js';
import type { SearchResult } from '../../numerics/objective.js';
import { GRADIENT_LIMIT } from '../fit-status.js';
import { controlled, type SearchControl } from '../search-control.js';

import type { Cohort } from './cohorts.js';

import { minimiseSquares, type LeastSquares } from './least-squares.js';
import type { Model } from './model.js';
import { evenRecruitment, type Pilot } from './pilot.js';

/** Each cohort stays within this factor of the level that the catches suggest. */
const WIDEST_FACTOR = 1e4;

/** A smaller share of a year's catch than this is rounding, or the band's edge. */
const NEGLIGIBLE_EXCESS = 1e-6;

export interface Search {
  readonly result: SearchResult;
  /** The usual ones, which a fixed parameter does not have. */
  readonly bounds: Bounds;
}

/**
 * The years, counted from the first, whose catch the last replay could not take as it was. A search can also stall
 * on the kink where a class is just emptied, which is the same fault.
 */
export function penalisedYears({ projection }: Model, { maxGradient }: SearchResult): number[] {
  const isStalled = maxGradient > GRADIENT_LIMIT;
  return projection.removals.flatMap((removal, t) =>
    removal.excess > NEGLIGIBLE_EXCESS || (isStalled && removal.isAtCap()) ? [t] : [],
  );
}

export function search(
  { model, base, level }: Pilot,
  cohorts: readonly Cohort[],
  control: SearchControl = {},
): Search {
  const names = cohorts.map(({ name }) => name);
  const at = (logRecruits: number): Float64Array => evenRecruitment(cohorts, logRecruits);
  const bounds = { lower: at(base - Math.log(WIDEST_FACTOR)), upper: at(base + Math.log(WIDEST_FACTOR)) };
  const descend = (from: number, steering: SearchControl): SearchResult => {
    const steered = controlled(names, { start: at(from), bounds }, steering);
    const result = minimiseSquares(leastSquares(model), steered.start, steered.bounds);
    model.tape.forward(result.point);
    return result;
  };
  // From a little above the best even recruitment, since the objective is roughest where catches cannot be taken.
  const cold = level + 0.1;

  const warm = mean(cohorts, ({ name, age }) => (age === 0 ? control.start?.get(name) : undefined));
  let result = descend(warm ?? cold, control);
  const isPoor = !(result.maxGradient <= GRADIENT_LIMIT) || penalisedYears(model, result).length > 0;
  if (isPoor && warm !== undefined && !control.jitter) {
    const afresh = descend(cold, { fixed: control.fixed });
    if (!(result.value <= afresh.value)) result = afresh;
  }
  const fixed = names.indexOf(control.fixed?.parameter ?? '');
  if (fixed >= 0) [bounds.lower[fixed], bounds.upper[fixed]] = [-Infinity, Infinity];
  return { result, bounds };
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
