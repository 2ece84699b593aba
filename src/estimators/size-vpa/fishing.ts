// The stock's F, from harvest rates by class. The largest F of any one age or class would be that of a few fish in a
// tail, so F is taken over bands of adjoining ages or classes that hold a fair share of the catch.
import { greatest, range, sum } from 'd3-array';
import { sumByClass, type Grid } from './grid.js';
import { potentialCatch, tailStart } from './pooling.js';
import type { Survival } from './year-step.js';

/** The share of a year's catch that a band must hold, on the mean of numbers and bulk, which is length cubed. */
const BAND_SHARE = 0.25;
/** The largest fish, with this share of the catch, have one F in the pattern of fishing. */
const TAIL_SHARE = 0.05;

export interface FishedYear {
  readonly survival: Survival;
  /** By cell, at the start of the year. */
  readonly numbers: Float64Array;
  /** By class. */
  readonly harvest: Float64Array;
}

/** Some cells, with the class of each. */
export interface Band {
  readonly cells: Int32Array;
  readonly classes: Int32Array;
}

/** F = -ln(1 - C / n), for the n fish of a band that reach mid-year. */
export function fishingMortality(
  { cells, classes }: Band,
  { survival, numbers, harvest }: FishedYear,
): number {
  let fish = 0;
  let caught = 0;
  for (let i = 0; i < cells.length; i++) {
    const available = numbers[cells[i]] * survival.toMidYear[cells[i]];
    fish += available;
    caught += available * harvest[classes[i]];
  }
  return caught > 0 ? -Math.log1p(-caught / fish) : 0;
}

/** The band with the largest F. It is empty in a year without catch. */
export function heaviestBand(grid: Grid, by: 'age' | 'sizeClass', year: FishedYear): Band {
  const { fish, caught, shares } = totalsBy(grid, by, year);
  const runs = range(shares.length).flatMap((from) => {
    let [held, all, taken] = [0, 0, 0];
    for (let to = from; to < shares.length; to++) {
      [held, all, taken] = [held + shares[to], all + fish[to], taken + caught[to]];
      if (held >= BAND_SHARE) return [{ from, to, rate: taken / all }];
    }
    return [];
  });
  const { from, to } = greatest(runs, ({ rate }) => rate) ?? { from: 0, to: -1 };
  const cells = new Int32Array(
    range(grid.cells.length).filter((cell) => grid.cells[cell][by] >= from && grid.cells[cell][by] <= to),
  );
  return { cells, classes: cells.map((cell) => grid.cells[cell].sizeClass) };
}

/** The first class of the tail of the pattern. */
export function patternTail(grid: Grid, lengths: Float64Array, year: FishedYear): number {
  const { fish, caught } = totalsBy(grid, 'sizeClass', year);
  return tailStart(potentialCatch(fish, year.harvest), caught, lengths, TAIL_SHARE);
}

/** F by class. It is even over the tail, where chance would otherwise leave the largest fish unfished. */
export function fishingPattern(
  grid: Grid,
  tail: number,
  { survival, numbers, harvest }: FishedYear,
): Float64Array {
  const fish = new Float64Array(grid.classCount);
  sumByClass(grid, survival.toMidYear, numbers, fish);
  const inTail = range(tail, grid.classCount);
  const pooled = sum(inTail, (j) => fish[j] * harvest[j]) / sum(inTail, (j) => fish[j]);
  return harvest.map((rate, j) => -Math.log1p(-(j < tail ? rate : pooled)));
}

function totalsBy(
  { cells, ageCount, classCount }: Grid,
  by: 'age' | 'sizeClass',
  { survival, numbers, harvest }: FishedYear,
): Record<'fish' | 'caught' | 'shares', Float64Array> {
  const [fish, caught, bulk] = [0, 1, 2].map(() => new Float64Array(by === 'age' ? ageCount : classCount));
  cells.forEach(({ age, sizeClass, length }, cell) => {
    const position = by === 'age' ? age : sizeClass;
    const available = numbers[cell] * survival.toMidYear[cell];
    fish[position] += available;
    caught[position] += available * harvest[sizeClass];
    bulk[position] += available * harvest[sizeClass] * length * length * length;
  });
  const [allCaught, allBulk] = [sum(caught), sum(bulk)];
  return { fish, caught, shares: caught.map((part, i) => (part / allCaught + bulk[i] / allBulk) / 2) };
}
