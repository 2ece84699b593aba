import { growthTransition } from './growth-transition.js';
import type { SizeAtAge } from './size-at-age.js';

/** A cell with less of its age than this is left out, which keeps only a band of the ages by classes. */
const NEGLIGIBLE_SHARE = 1e-12;

export interface Cell {
  /** i, counted from the first age. */
  readonly age: number;
  /** j. */
  readonly sizeClass: number;
  /** U[i, j]. */
  readonly share: number;
  readonly length: number;
}

/** The entries of G above zero, in the order of the cells that they leave. */
export interface Moves {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly share: Float64Array;
  /** Class j's moves run from `starts[j]` to below `starts[j + 1]`. */
  readonly starts: Int32Array;
}

/** The cells of age and size that hold fish, by class and then by age, and how growth links them. */
export interface Grid {
  readonly ageCount: number;
  readonly classCount: number;
  readonly cells: readonly Cell[];
  /** Class j's cells run from `starts[j]` to below `starts[j + 1]`. */
  readonly starts: Int32Array;
  /** The cells of the first age. */
  readonly recruitCells: Int32Array;
  /** U[0, j] in each of those. */
  readonly recruitShares: Float64Array;
  readonly moves: Moves;
}

export function gridOf(sizes: readonly SizeAtAge[], plusGroup: boolean): Grid {
  const [ageCount, classCount] = [sizes.length, sizes[0].shares.length];
  const cells: Cell[] = [];
  const starts = new Int32Array(classCount + 1);
  const cellAt = sizes.map(() => new Int32Array(classCount).fill(-1));
  for (let sizeClass = 0; sizeClass < classCount; sizeClass++) {
    sizes.forEach(({ shares, lengths }, age) => {
      if (shares[sizeClass] < NEGLIGIBLE_SHARE) return;
      cellAt[age][sizeClass] = cells.length;
      cells.push({ age, sizeClass, share: shares[sizeClass], length: lengths[sizeClass] });
    });
    starts[sizeClass + 1] = cells.length;
  }

  const growth = sizes.slice(1).map(({ shares }, age) => growthTransition(sizes[age].shares, shares));
  const [from, to, share]: number[][] = [[], [], []];
  const moveStarts = new Int32Array(classCount + 1);
  const link = (source: number, target: number, part: number): void => {
    if (part === 0 || target < 0) return;
    from.push(source);
    to.push(target);
    share.push(part);
  };
  for (let j = 0; j < classCount; j++) {
    for (let cell = starts[j]; cell < starts[j + 1]; cell++) {
      const { age } = cells[cell];
      if (age < ageCount - 1)
        for (let k = 0; k < classCount; k++) link(cell, cellAt[age + 1][k], growth[age][j][k]);
      // The sink keeps its survivors, which no longer grow.
      else if (plusGroup) link(cell, cell, 1);
    }
    moveStarts[j + 1] = from.length;
  }
  return {
    ageCount,
    classCount,
    cells,
    starts,
    recruitCells: cellAt[0].filter((cell) => cell >= 0),
    recruitShares: sizes[0].shares.filter((_, j) => cellAt[0][j] >= 0),
    moves: {
      from: new Int32Array(from),
      to: new Int32Array(to),
      share: new Float64Array(share),
      starts: moveStarts,
    },
  };
}

export function byCell({ cells }: Grid, value: (cell: Cell, position: number) => number): Float64Array {
  return new Float64Array(cells.map(value));
}

/** Totals over classes, of a value by cell. */
export function sumByAge({ ageCount, cells }: Grid, value: (cell: number) => number): Float64Array {
  const totals = new Float64Array(ageCount);
  for (let cell = 0; cell < cells.length; cell++) totals[cells[cell].age] += value(cell);
  return totals;
}

/** totals[j] = sum over i of weights[i, j] N[i, j]. */
export function sumByClass(
  { starts }: Grid,
  weights: Float64Array,
  numbers: Float64Array,
  totals: Float64Array,
): void {
  for (let j = 0, cell = 0; j < totals.length; j++) {
    let total = 0;
    for (const end = starts[j + 1]; cell < end; cell++) total += weights[cell] * numbers[cell];
    totals[j] = total;
  }
}

/** The adjoint of `sumByClass`: target[i, j] += weights[i, j] byClass[j]. */
export function spreadByClass(
  { starts }: Grid,
  weights: Float64Array,
  byClass: Float64Array,
  target: Float64Array,
): void {
  for (let j = 0, cell = 0; j < byClass.length; j++) {
    const value = byClass[j];
    for (const end = starts[j + 1]; cell < end; cell++) target[cell] += weights[cell] * value;
  }
}

/** Views of a flat array, one for each year. */
export function rowsOf(flat: Float64Array, width: number): Float64Array[] {
  return Array.from({ length: flat.length / width }, (_, row) =>
    flat.subarray(row * width, (row + 1) * width),
  );
}
