import { special } from '../numerics/special-functions.js';

/** Two-sided tests at one level. Both rest on quantiles of the beta distribution, which are slow and so kept. */
export class Significance {
  private readonly quantiles = new Map<string, number>();

  constructor(private readonly level: number) {}

  /** Student's t, for which P(|T| > t) = I(df / (df + t^2); df / 2, 1 / 2). */
  ofMean(mean: number, mcse: number, degreesOfFreedom: number): boolean {
    if (degreesOfFreedom < 1) return false;
    const point = degreesOfFreedom / (degreesOfFreedom + (mean / mcse) ** 2);
    return point < this.betaQuantile(degreesOfFreedom / 2, 0.5, this.level);
  }

  /** The exact test that two counts are the heads and tails of a fair coin. */
  ofCounts(heads: number, tails: number): boolean {
    // Within one standard deviation of even, which is the commonest case.
    if ((heads - tails) ** 2 <= heads + tails) return false;
    return this.betaQuantile(Math.max(heads, tails), Math.min(heads, tails) + 1, this.level / 2) > 0.5;
  }

  private betaQuantile(a: number, b: number, probability: number): number {
    const key = `${a} ${b} ${probability}`;
    let quantile = this.quantiles.get(key);
    if (quantile === undefined) this.quantiles.set(key, (quantile = special().incbi(a, b, probability)));
    return quantile;
  }
}
