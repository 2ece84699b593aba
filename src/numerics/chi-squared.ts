import { special } from './special-functions.js';

/** The log of a number that is a little above the least that a double holds in full. */
const LOG_OF_NEGLIGIBLE = -700;

/** The chance of a chi-squared value above the statistic. */
export function chiSquaredTail(statistic: number, freedom: number): number {
  if (statistic <= 0) return 1;
  if (freedom === 0 || statistic === Infinity) return 0;
  // Each tail is a multiple of x^a e^-x / gamma(a), and the library refuses one that underflows.
  const [a, x] = [freedom / 2, statistic / 2];
  if (a * Math.log(x) - x - special().lgam(a) < LOG_OF_NEGLIGIBLE) return x > a ? 0 : 1;
  return special().chdtrc(freedom, statistic);
}
