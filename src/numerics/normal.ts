import { special } from './special-functions.js';

/** The standard normal probability between two points, taken from the nearer tail to keep its accuracy. */
export function normalMass(lower: number, upper: number): number {
  if (upper <= lower) return 0;
  return lower > 0 ? normalBelow(-lower) - normalBelow(-upper) : normalBelow(upper) - normalBelow(lower);
}

export function normalBelow(point: number): number {
  if (Math.abs(point) > 38) return point > 0 ? 1 : 0;
  return special().ndtr(point);
}

/** The inverse of `normalBelow`. */
export function normalQuantile(probability: number): number {
  if (probability <= 0 || probability >= 1) return probability <= 0 ? -Infinity : Infinity;
  return special().ndtri(probability);
}

/**
 * The shares of a normal variable in adjoining classes, given their lower edges.
 * The first class also holds everything below it and the last is open-ended, so the shares sum to 1.
 */
export function normalClassShares(mean: number, sd: number, lowerEdges: readonly number[]): Float64Array {
  const standardised = (edge: number): number => {
    if (sd > 0) return (edge - mean) / sd;
    return edge > mean ? Infinity : -Infinity;
  };
  const last = lowerEdges.length - 1;
  return Float64Array.from(lowerEdges, (edge, index) =>
    normalMass(
      index === 0 ? -Infinity : standardised(edge),
      index === last ? Infinity : standardised(lowerEdges[index + 1]),
    ),
  );
}
