import { mean, summary, type Summary } from './monte-carlo.js';

/**
 * mean(values)/mean(baseline) - 1, over the replicates in which neither is NaN. With R the ratio of the means,
 * MCSE = sd(values - R baseline) / (|mean(baseline)| sqrt(n)), by the delta method.
 */
export function relativeDifference(values: Float64Array, baseline: Float64Array): Summary {
  const isPaired = (_: number, replicate: number): boolean =>
    !Number.isNaN(values[replicate] + baseline[replicate]);
  const [own, base] = [values.filter(isPaired), baseline.filter(isPaired)];
  const level = mean(base).estimate ?? NaN;
  const ratio = (mean(own).estimate ?? NaN) / level;
  const { mcse } = mean(own.map((value, pair) => value - ratio * base[pair]));
  return summary(ratio - 1, (mcse ?? NaN) / Math.abs(level), own.length);
}
