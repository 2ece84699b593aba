import { special } from '../numerics/special-functions.js';

/** Two-sided tests at one level, which is far below the 32% that lies beyond one standard deviation. */
export class Significance {
  constructor(private readonly level: number) {}

  /** Student's t, for which P(|T| > t) = I(df / (df + t^2); df / 2, 1 / 2). */
  ofMean(mean: number, mcse: number, degreesOfFreedom: number): boolean {
    if (degreesOfFreedom < 1 || Math.abs(mean) <= mcse) return false;
    const point = degreesOfFreedom / (degreesOfFreedom + (mean / mcse) ** 2);
    return special().incbet(degreesOfFreedom / 2, 0.5, point) < this.level;
  }

  /** The exact test that two counts are the heads and tails of a fair coin. */
  ofCounts(heads: number, tails: number): boolean {
    if ((heads - tails) ** 2 <= heads + tails) return false;
    return 2 * special().incbet(Math.max(heads, tails), Math.min(heads, tails) + 1, 0.5) < this.level;
  }
}
