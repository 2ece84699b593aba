import { normalMass } from '../numerics/normal.js';
import { dot } from '../numerics/vectors.js';
import { atCentres, type LengthGrid } from '../transport/length-grid.js';

export interface Moments {
  readonly mean: number;
  readonly variance: number;
}

/** Unlike d3's sum, this does not pass over NaN. */
export function totalOf(values: Float64Array): number {
  return values.reduce((total, value) => total + value, 0);
}

/** The probability in each cell. */
export function normalCells(grid: LengthGrid, { mean, variance }: Moments): Float64Array {
  const [half, sd] = [grid.width / 2, Math.sqrt(variance)];
  return atCentres(grid, (centre) => normalMass((centre - half - mean) / sd, (centre + half - mean) / sd));
}

/** Of length. Sheppard's correction removes the dl^2/12 that grouping into cells adds to the variance. */
export function momentsOf(grid: LengthGrid, numbers: Float64Array): Moments {
  const expected = (value: (length: number) => number): number =>
    dot(numbers, atCentres(grid, value)) / totalOf(numbers);
  const mean = expected((length) => length);
  return { mean, variance: expected((length) => (length - mean) ** 2) - grid.width ** 2 / 12 };
}

export function l1Distance(left: Float64Array, right: Float64Array): number {
  return totalOf(left.map((value, cell) => Math.abs(value - right[cell])));
}
