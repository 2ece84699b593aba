// The objective: (sum of the indices' r'H r + the penalties' squares) / 2.
import type { Objective } from '../../numerics/objective.js';
import { exp, multiply } from '../../numerics/tape-arithmetic.js';
import { gather, slice } from '../../numerics/tape-arrays.js';
import { Tape, type Variable } from '../../numerics/tape.js';
import { unfishedPerRecruit } from './biology.js';
import type { Cohort } from './cohorts.js';
import type { FitData } from './fit-data.js';
import { byCell } from './grid.js';
import { recordTunings, type TuningTerm } from './index-predictions.js';
import { project, type Projection } from './projection.js';
import { recruitmentPenalty, unseenPenalty } from './recruitment-penalty.js';
import type { PooledCatch } from './removal.js';
import { halfSquares, standardisedResiduals } from './residuals.js';

/** Moving this share of a year's catch out of a class costs as much as a residual of one SD. */
const EXCESS_SD = 0.01;

export interface Model {
  readonly tape: Tape;
  readonly objective: Objective;
  /** The standardised residuals, by the name of their part of the objective. A name may recur. */
  readonly terms: readonly (readonly [name: string, residuals: Variable])[];
  readonly recruits: Variable;
  readonly projection: Projection;
  readonly tunings: readonly TuningTerm[];
}

export function recordModel(
  data: FitData,
  cohorts: readonly Cohort[],
  recruitmentSd: number | 'none',
  pooled: readonly PooledCatch[],
): Model {
  const { biology, years } = data;
  const tape = new Tape(cohorts.length);
  const entering = exp(tape, tape.parameters);
  const recruits = slice(entering, 0, years.length);
  const initial = olderFish(tape, entering, data);
  const projection = project(tape, biology.grid, years.map(biology.survivalIn), pooled, recruits, initial);
  const tunings = recordTunings(tape, data, projection);
  const penalty =
    recruitmentSd === 'none' ? unseenPenalty(cohorts) : recruitmentPenalty(cohorts, recruitmentSd, biology);
  const terms = [
    ...tunings.map(({ tuning, standardised }) => [`index:${tuning.name}`, standardised] as const),
    ['recruitment', standardisedResiduals(tape, tape.parameters, penalty).standardised],
    ['catch penalty', multiply(tape, projection.excess, tape.constant(1 / EXCESS_SD))],
  ] as const;
  const objective = tape.objective(
    halfSquares(
      tape,
      terms.map(([, residuals]) => residuals),
    ),
  );
  return { tape, objective, terms, recruits, projection, tunings };
}

/** The first year's N[i,j] above the first age: N1[i] U[i,j], or the unfished equilibrium of that year's recruits. */
function olderFish(tape: Tape, entering: Variable, { biology, years }: FitData): Variable {
  const { grid } = biology;
  const isFree = entering.value.length > years.length;
  const unfished = unfishedPerRecruit(biology, years[0]);
  const shares = byCell(grid, ({ age, share }, cell) => (age === 0 ? 0 : isFree ? share : unfished[cell]));
  const sources = grid.cells.map(({ age }) => (isFree ? years.length + age - 1 : 0));
  return multiply(tape, gather(tape, entering, sources), tape.constant(shares));
}
