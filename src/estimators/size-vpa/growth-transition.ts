import { cumsum } from 'd3-array';

/**
 * G[j][k]: the share of one age's class j that is in class k a year later, given each age's shares by class.
 * Fish keep their size order, so G is the overlap of the two classes' ranges of quantiles. Empty classes have no shares.
 */
export function growthTransition(now: Float64Array, next: Float64Array): Float64Array[] {
  const [fromBelow, fromAbove] = [quantilesFromBelow, quantilesFromAbove].map((of) => [of(now), of(next)]);
  return Array.from(now, (_, j) => {
    // Quantiles are counted from the nearer tail, where they keep their accuracy.
    const [own, later] = fromBelow[0][j] < 0.5 ? fromBelow : fromAbove;
    const width = own[j + 1] - own[j];
    return next.map((_, k) => {
      const overlap = Math.min(own[j + 1], later[k + 1]) - Math.max(own[j], later[k]);
      return overlap > 0 ? overlap / width : 0;
    });
  });
}

/** The share below each edge. */
function quantilesFromBelow(shares: Float64Array): Float64Array {
  return cumsum([0, ...shares]);
}

/** The same, less 1: minus the share above each edge. */
function quantilesFromAbove(shares: Float64Array): Float64Array {
  return quantilesFromBelow(shares.toReversed())
    .reverse()
    .map((above) => -above);
}
