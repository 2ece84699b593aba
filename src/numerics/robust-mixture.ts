import { randomNormal } from 'd3-random';
import type { Uniform } from './random-streams.js';

/** A normal, mixed with a fat-tailed density proportional to 1/(1 + x^4). */
export interface RobustMixture {
  readonly sd: number;
  readonly outlierShare: number;
  /** The SD of the fat-tailed part, as a multiple of `sd`. */
  readonly outlierWidth: number;
}

/** -ln g, for g = (1 - p) Normal(x; 0, s) + p sqrt(2) / (pi c s (1 + (x/(c s))^4)). */
export function mixtureNegativeLogDensity(
  { sd, outlierShare, outlierWidth }: RobustMixture,
  value: number,
): number {
  const normal = Math.exp(-0.5 * (value / sd) ** 2) / (sd * Math.sqrt(2 * Math.PI));
  const width = outlierWidth * sd;
  const fatTailed = Math.SQRT2 / (Math.PI * width * (1 + (value / width) ** 4));
  return -Math.log((1 - outlierShare) * normal + outlierShare * fatTailed);
}

/** Draws are cut off here, in SDs, because the exponential of the fat tail has no mean. */
const TRUNCATION = 10;

/** Draws in units of `sd`. */
export function mixtureDraws(uniform: Uniform, { outlierShare, outlierWidth }: RobustMixture): () => number {
  const normal = randomNormal.source(uniform)();
  return () => {
    if (uniform() >= outlierShare) return normal();
    for (;;) {
      // Rejection from a Cauchy: (1 + x^2)/(1 + x^4) is at most (1 + sqrt 2)/2.
      const cauchy = Math.tan(Math.PI * (uniform() - 0.5));
      const isKept = (uniform() * (1 + Math.SQRT2)) / 2 < (1 + cauchy ** 2) / (1 + cauchy ** 4);
      if (isKept && Math.abs(cauchy * outlierWidth) <= TRUNCATION) return cauchy * outlierWidth;
    }
  };
}
