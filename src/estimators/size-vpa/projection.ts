import type { Tape, Variable } from '../../numerics/tape.js';
import { addScaled } from '../../numerics/vectors.js';
import { rowsOf, spreadByClass, sumByClass, type Grid } from './grid.js';
import { Removal, type PooledCatch } from './removal.js';
import { advance, advanceBackward, placeRecruits, type Survival } from './year-step.js';

export interface Projection {
  /** N[i,j] at the start of each year, by cell, year after year. */
  readonly numbers: Variable;
  /** The sum over ages of N exp(-M/2): the fish that reach mid-year, by class, year after year. */
  readonly available: Variable;
  /** u[j]: the share of them that is caught. */
  readonly harvest: Variable;
  /** Each year's `Removal.excess`. */
  readonly excess: Variable;
  readonly removals: readonly Removal[];
}

/** Runs the stock forwards through the catches, from each year's recruits and the first year's older fish by cell. */
export function project(
  tape: Tape,
  grid: Grid,
  survival: readonly Survival[],
  catches: readonly PooledCatch[],
  recruits: Variable,
  initial: Variable,
): Projection {
  const { cells, classCount, recruitCells, recruitShares } = grid;
  const years = catches.length;
  const removals = catches.map((caught) => new Removal(caught));
  const throughHarvest = new Float64Array(classCount);
  const [lastRecruits, lastInitial] = [recruits, initial].map(({ value }) => value.map(() => NaN));
  const [numbers, available, harvest, excess] = tape.record(
    [years * cells.length, years * classCount, years * classCount, years],
    (numbers, available, harvest, excess) => {
      const [N, numbersAdjoint] = [numbers.value, numbers.adjoint].map((flat) => rowsOf(flat, cells.length));
      const [n, availableAdjoint] = [available.value, available.adjoint].map((flat) =>
        rowsOf(flat, classCount),
      );
      const [u, harvestAdjoint] = [harvest.value, harvest.adjoint].map((flat) => rowsOf(flat, classCount));
      return {
        forward() {
          // Differences move one recruitment at a time, which leaves the years before it as they are.
          const isNewStart = firstChange(initial.value, lastInitial) < cells.length;
          const firstNewRecruits = firstChange(recruits.value, lastRecruits);
          if (isNewStart) N[0].set(initial.value);
          for (let t = isNewStart ? 0 : firstNewRecruits; t < years; t++) {
            placeRecruits(grid, recruits.value[t], N[t]);
            sumByClass(grid, survival[t].toMidYear, N[t], n[t]);
            removals[t].forward(n[t], u[t]);
            excess.value[t] = removals[t].excess;
            if (t + 1 < years) advance(grid, survival[t], N[t], u[t], N[t + 1]);
          }
        },
        backward() {
          for (let t = years - 1; t >= 0; t--) {
            if (t + 1 < years)
              advanceBackward(
                grid,
                survival[t],
                N[t],
                u[t],
                numbersAdjoint[t + 1],
                numbersAdjoint[t],
                harvestAdjoint[t],
              );
            removals[t].backward(harvestAdjoint[t], excess.adjoint[t], throughHarvest);
            for (let j = 0; j < classCount; j++) availableAdjoint[t][j] += throughHarvest[j];
            spreadByClass(grid, survival[t].toMidYear, availableAdjoint[t], numbersAdjoint[t]);
            for (let i = 0; i < recruitCells.length; i++)
              recruits.adjoint[t] += recruitShares[i] * numbersAdjoint[t][recruitCells[i]];
          }
          // The recruits overwrite the first age.
          placeRecruits(grid, 0, numbersAdjoint[0]);
          addScaled(initial.adjoint, initial.adjoint, 1, numbersAdjoint[0]);
        },
      };
    },
  );
  return { numbers, available, harvest, excess, removals };
}

/** The first position at which the values differ from the last ones, or their length. They then become the last. */
function firstChange(values: Float64Array, last: Float64Array): number {
  let position = 0;
  while (position < values.length && values[position] === last[position]) position++;
  last.set(values);
  return position;
}
