import { greatest, max } from 'd3-array';

/** Differences that fall faster or slower than this are not yet those of one order. */
const [LEAST_ORDER, MOST_ORDER] = [1, 2];

/**
 * Richardson's limit of a series solved on two or three grids, each twice as fine as the last:
 * finest + (finest - previous)/(2^p - 1). Three grids show the order p; with two it is taken as stated.
 */
export function richardsonLimit(grids: readonly (readonly number[])[], statedOrder: number): number[] {
  const [previous, finest] = grids.slice(-2);
  const gap = (left: readonly number[], right: readonly number[]): number =>
    max(left, (value, at) => Math.abs(value - right[at])) ?? 0;
  const observed =
    grids.length > 2 ? Math.log2(gap(grids[0], previous) / gap(previous, finest)) : statedOrder;
  const order = Number.isNaN(observed) ? MOST_ORDER : Math.min(MOST_ORDER, Math.max(LEAST_ORDER, observed));
  return finest.map((value, at) => value + (value - previous[at]) / (2 ** order - 1));
}

/** A year with less than this share of the series' largest value would give a large error of nothing. */
const NEGLIGIBLE = 1e-3;

/** The place in a series of its largest relative error, and that error with its sign. */
export function largestError(
  values: readonly number[],
  limits: readonly number[],
): { at: number; error: number } {
  const floor = NEGLIGIBLE * (max(limits) ?? 0);
  const errors = values.map((value, at) => ({
    at,
    error: value === limits[at] ? 0 : (value - limits[at]) / Math.max(floor, limits[at]),
  }));
  return greatest(errors, ({ error }) => Math.abs(error)) ?? errors[0];
}
