// Figure 1 of Maury, Faugeras and Restrepo (2005).
import { normalBelow } from '../numerics/normal.js';
import { atCentres, shareAbove } from '../transport/length-grid.js';
import { schemeOf } from '../transport/scheme.js';
import { momentsOf, normalCells, totalOf } from './distribution.js';
import { Solver } from './solver.js';
import { gridOf, ornsteinUhlenbeck } from './test-stock.js';

export const COHORT = {
  start: { mean: 30, variance: 9 },
  dispersion: 1,
  naturalMortality: 0.03,
  fishedAbove: 80,
} as const;

const GRID = gridOf(0.25);
const STEP = GRID.width / 2;

/** What is left of one fish. */
export interface CohortState {
  readonly survival: number;
  readonly meanLength: number;
  /** Per cm, at each of the comparison's lengths. */
  readonly density: Float64Array;
}

export interface CohortComparison {
  /** Per month, above `COHORT.fishedAbove`. */
  readonly fishing: number;
  readonly months: number;
  readonly lengths: Float64Array;
  readonly fasst: CohortState;
  readonly gaussian: CohortState;
}

export const FISHING_RATES = [0, 0.25];
export const LAST_MONTH = 36;

/** A cohort under FASST, and in a model that keeps its size at age Gaussian whatever is caught. */
export function compareCohorts(fishing: number, months: number): CohortComparison {
  const lengths = atCentres(GRID, (length) => length);
  const fasst = stateOf(underFasst(fishing, months));
  return { fishing, months, lengths, fasst, gaussian: stateOf(keptGaussian(fishing, months)) };
}

function underFasst(fishing: number, months: number): Float64Array {
  return new Solver(schemeOf({ limiter: 'van-leer', stepping: 'heun', splitting: 'strang' })).solve({
    grid: GRID,
    step: STEP,
    months,
    start: [normalCells(GRID, COHORT.start)],
    dispersion: { perGrowth: 0, constant: COHORT.dispersion },
    mortality: shareAbove(GRID, COHORT.fishedAbove).map((share) => COHORT.naturalMortality + fishing * share),
  }).numbers[0];
}

/** The whole cohort bears F averaged over its unfished sizes. */
function keptGaussian(fishing: number, months: number): Float64Array {
  const { start, dispersion, naturalMortality, fishedAbove } = COHORT;
  const exposed = new Float64Array(months / STEP).map((_, taken) => {
    const { mean, variance } = ornsteinUhlenbeck(start, dispersion, (taken + 0.5) * STEP);
    return normalBelow((mean - fishedAbove) / Math.sqrt(variance));
  });
  const survival = Math.exp(-naturalMortality * months - fishing * STEP * totalOf(exposed));
  return normalCells(GRID, ornsteinUhlenbeck(start, dispersion, months)).map((share) => survival * share);
}

function stateOf(numbers: Float64Array): CohortState {
  return {
    survival: totalOf(numbers),
    meanLength: momentsOf(GRID, numbers).mean,
    density: numbers.map((number) => number / GRID.width),
  };
}
