// One year of survival and growth. With u[j] the share of class j that is caught at mid-year:
//   X[i,j] = N[i,j] exp(-M) (1 - u[j])        N'[i+1,k] = sum over j of G[i,j,k] X[i,j]
import { byCell, type Grid } from './grid.js';

export interface Survival {
  /** M, by cell. */
  readonly mortality: Float64Array;
  /** exp(-M/2), by cell. */
  readonly toMidYear: Float64Array;
  /** G exp(-M), by move. */
  readonly byMove: Float64Array;
}

export function survivalOf(grid: Grid, mortality: Float64Array): Survival {
  const { from, share } = grid.moves;
  const toMidYear = byCell(grid, (_, cell) => Math.exp(-mortality[cell] / 2));
  return { mortality, toMidYear, byMove: share.map((part, move) => part * toMidYear[from[move]] ** 2) };
}

/** Overwrites `next` with the survivors, a year older. */
export function advance(
  { moves: { from, to, starts } }: Grid,
  { byMove }: Survival,
  numbers: Float64Array,
  harvest: Float64Array,
  next: Float64Array,
): void {
  next.fill(0);
  for (let j = 0, move = 0; j < harvest.length; j++) {
    const escape = 1 - harvest[j];
    for (const end = starts[j + 1]; move < end; move++)
      next[to[move]] += byMove[move] * numbers[from[move]] * escape;
  }
}

/** Adds to the adjoints of the numbers and the harvest, from that of the next year's numbers. */
export function advanceBackward(
  { moves: { from, to, starts } }: Grid,
  { byMove }: Survival,
  numbers: Float64Array,
  harvest: Float64Array,
  nextAdjoint: Float64Array,
  numbersAdjoint: Float64Array,
  harvestAdjoint: Float64Array,
): void {
  for (let j = 0, move = 0; j < harvest.length; j++) {
    const escape = 1 - harvest[j];
    let escapeAdjoint = 0;
    for (const end = starts[j + 1]; move < end; move++) {
      const cell = from[move];
      const perSurvivor = byMove[move] * nextAdjoint[to[move]];
      numbersAdjoint[cell] += perSurvivor * escape;
      escapeAdjoint += perSurvivor * numbers[cell];
    }
    harvestAdjoint[j] -= escapeAdjoint;
  }
}

/** N[0,j] = R U[0,j]. */
export function placeRecruits(
  { recruitCells, recruitShares }: Grid,
  recruits: number,
  numbers: Float64Array,
): void {
  for (let i = 0; i < recruitCells.length; i++) numbers[recruitCells[i]] = recruits * recruitShares[i];
}

/** Gives the equilibrium numbers per recruit under a constant harvest by class, overwriting its last result. */
export function perRecruitOf(grid: Grid, { byMove }: Survival): (harvest: Float64Array) => Float64Array {
  const { cells, moves } = grid;
  // From young to old, so that a cell is complete before anything leaves it.
  const order = moves.from
    .map((_, move) => move)
    .sort((a, b) => cells[moves.from[a]].age - cells[moves.from[b]].age);
  const classes = moves.from.map((cell) => cells[cell].sizeClass);
  const numbers = new Float64Array(cells.length);
  return (harvest) => {
    placeRecruits(grid, 1, numbers.fill(0));
    for (let i = 0; i < order.length; i++) {
      const move = order[i];
      const from = moves.from[move];
      const to = moves.to[move];
      const survival = byMove[move] * (1 - harvest[classes[move]]);
      if (from === to) numbers[to] /= 1 - survival;
      else numbers[to] += survival * numbers[from];
    }
    return numbers;
  };
}
