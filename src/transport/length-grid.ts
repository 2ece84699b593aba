/** Equal length cells, in cm. A state holds the numbers in each cell of one zone, then of the next. */
export interface LengthGrid {
  readonly from: number;
  readonly width: number;
  readonly cells: number;
}

/** A function's values at the cells' edges, from the lowest to the highest: one more than there are cells. */
export function atFaces({ from, width, cells }: LengthGrid, value: (length: number) => number): Float64Array {
  return new Float64Array(cells + 1).map((_, face) => value(from + face * width));
}

export function atCentres(
  { from, width, cells }: LengthGrid,
  value: (length: number) => number,
): Float64Array {
  return new Float64Array(cells).map((_, cell) => value(from + (cell + 0.5) * width));
}

/** The share of each cell that lies at or above a length. */
export function shareAbove(grid: LengthGrid, length: number): Float64Array {
  return atCentres(grid, (centre) => Math.min(1, Math.max(0, (centre - length) / grid.width + 0.5)));
}
