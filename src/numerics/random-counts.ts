import { randomBinomial, randomGamma } from 'd3-random';
import type { Uniform } from './random-streams.js';

/** Counts in proportion to the weights, drawn as conditional binomials. A class of weight zero gets none. */
export function drawMultinomial(uniform: Uniform, size: number, weights: ArrayLike<number>): number[] {
  const binomial = randomBinomial.source(uniform);
  // Summed from the far end, so that the last class with weight has a chance of exactly 1.
  const tails = new Float64Array(weights.length + 1);
  for (let index = weights.length - 1; index >= 0; index--) tails[index] = tails[index + 1] + weights[index];
  const counts = new Array<number>(weights.length).fill(0);
  for (let index = 0, left = size; index < weights.length && left > 0; index++) {
    if (weights[index] === 0) continue;
    counts[index] = binomial(left, weights[index] / tails[index])();
    left -= counts[index];
  }
  return counts;
}

/** Overdispersed counts whose proportions vary as a multinomial's of `effectiveSize`, in (1, size). */
export function drawDirichletMultinomial(
  uniform: Uniform,
  size: number,
  effectiveSize: number,
  weights: Float64Array,
): number[] {
  // The variance is (size + a)/(1 + a) times the multinomial's, for Dirichlet concentration a.
  const concentration = (size * (effectiveSize - 1)) / (size - effectiveSize);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const gamma = randomGamma.source(uniform);
  // Gamma(k) = Gamma(k + 1) U^(1/k), kept in logs because a small k underflows.
  const logShares = weights.map((weight) => {
    const shape = (concentration * weight) / total;
    return shape > 0 ? Math.log(gamma(shape + 1)()) + Math.log(1 - uniform()) / shape : -Infinity;
  });
  const largest = Math.max(...logShares);
  return drawMultinomial(
    uniform,
    size,
    logShares.map((logShare) => Math.exp(logShare - largest)),
  );
}
