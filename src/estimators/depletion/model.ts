import { baranovCohort } from './baranov-cohort.js';
import { arrowSolver, offsetsOf, type ArrowSolver } from './block-arrow.js';
import { catchRateCohort } from './catch-rate-cohort.js';
import type { Cohort } from './cohort.js';
import type { FitData } from './fit-data.js';
import { popeCohort } from './pope-cohort.js';
import { seasonObjective, type SeasonObjective } from './season-objective.js';
import type { Season } from './seasons.js';
import { selectivityOf } from './selectivity.js';

/** The objective over all seasons. A point holds the curve's parameters, each ln q, then each season's own. */
export interface Model {
  readonly seasons: readonly SeasonObjective[];
  /** How many parameters the seasons share. */
  readonly shared: number;
  readonly catchabilitySlots: ReadonlyMap<string, number>;
  readonly solver: ArrowSolver;
  value(point: Float64Array): number;
  /** Overwrites `gradient` and readies the solver's Hessian, at the point of the last value. */
  differentiate(gradient: Float64Array): void;
}

/** The indices whose q is estimated. Without a catch the first one sets the scale instead. */
export function scaledIndices({ indices, assumptions }: FitData): string[] {
  return indices.slice(assumptions.model === 'catch-rate' ? 1 : 0).map(({ name }) => name);
}

export function modelFor(data: FitData): Model {
  const { assumptions } = data;
  const selectivity = selectivityOf(assumptions.curve);
  const catchabilitySlots = new Map(scaledIndices(data).map((name, i) => [name, selectivity.size + i]));
  const shared = selectivity.size + catchabilitySlots.size;
  const cohortOf = (season: Season): Cohort => {
    if (assumptions.model === 'catch-rate') return catchRateCohort(season, assumptions, shared);
    if (assumptions.isPope) return popeCohort(season, assumptions, shared);
    return baranovCohort(season, assumptions, shared, selectivity);
  };
  const seasons = data.seasons.map((season) =>
    seasonObjective(season, cohortOf(season), selectivity, catchabilitySlots, assumptions),
  );
  const offsets = offsetsOf(seasons, shared);
  return {
    seasons,
    shared,
    catchabilitySlots,
    solver: arrowSolver(seasons, shared),
    value(point) {
      selectivity.update(point);
      let total = 0;
      seasons.forEach((season, which) => {
        for (let i = 0; i < season.size; i++) season.point[i] = point[i < shared ? i : offsets[which] + i];
        total += season.value();
      });
      return total;
    },
    differentiate(gradient) {
      gradient.fill(0);
      seasons.forEach((season, which) => {
        season.differentiate();
        for (let i = 0; i < season.size; i++)
          gradient[i < shared ? i : offsets[which] + i] += season.gradient[i];
      });
    },
  };
}
