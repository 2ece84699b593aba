import { selectRank } from './select-rank.js';

/** A statistic over n replicates with its Monte Carlo standard error. Null cannot be computed. */
export interface Summary {
  readonly estimate: number | null;
  readonly mcse: number | null;
  readonly n: number;
}

export function summary(estimate: number, mcse: number, n: number): Summary {
  if (!Number.isFinite(estimate)) return { estimate: null, mcse: null, n };
  return { estimate, mcse: Number.isFinite(mcse) ? mcse : null, n };
}

/** MCSE = sd / sqrt(n), with n - 1 in the variance. */
export function mean(values: Float64Array): Summary {
  const n = values.length;
  let sum = 0;
  for (let i = 0; i < n; i++) sum += values[i];
  const average = sum / n;
  let squares = 0;
  for (let i = 0; i < n; i++) squares += (values[i] - average) * (values[i] - average);
  return summary(average, Math.sqrt(squares / (n - 1) / n), n);
}

/** MCSE = sd(x^2) / (2 rms sqrt(n)), by the delta method. */
export function rootMeanSquare(values: Float64Array): Summary {
  const n = values.length;
  const squares = workspace(n);
  for (let i = 0; i < n; i++) squares[i] = values[i] * values[i];
  const meanSquare = mean(squares);
  const root = Math.sqrt(meanSquare.estimate ?? NaN);
  return summary(root, meanSquare.mcse === 0 ? 0 : (meanSquare.mcse ?? NaN) / (2 * root), n);
}

/** MCSE = sqrt(p (1 - p) / n). */
export function proportion(successes: number, n: number): Summary {
  const share = successes / n;
  return summary(share, Math.sqrt((share * (1 - share)) / n), n);
}

/**
 * The quantile p of finite values, as R's default (type 7). The MCSE is half the distance between the order
 * statistics n p +- sqrt(n p (1 - p)), and null when the sample is too small to hold both.
 */
export function quantile(values: Float64Array, p: number): Summary {
  const n = values.length;
  if (n === 0) return summary(NaN, NaN, n);
  const sample = workspace(n);
  sample.set(values);
  return quantileInPlace(sample, p);
}

/** The quantile p of the values without their signs. */
export function absoluteQuantile(values: Float64Array, p: number): Summary {
  const n = values.length;
  if (n === 0) return summary(NaN, NaN, n);
  const sample = workspace(n);
  for (let i = 0; i < n; i++) sample[i] = Math.abs(values[i]);
  return quantileInPlace(sample, p);
}

function quantileInPlace(sample: Float64Array, p: number): Summary {
  const n = sample.length;
  const rank = 1 + (n - 1) * p;
  const spread = Math.sqrt(n * p * (1 - p));
  const [low, high] = [n * p - spread, n * p + spread];
  if (low < 1 || high > n) return summary(orderStatistic(sample, rank, 0, n - 1), NaN, n);

  // Gather the few values from the lowest rank wanted to the highest, and search only those.
  const first = Math.floor(low) - 1;
  const last = Math.ceil(Math.max(high, rank)) - 1;
  selectRank(sample, first, 0, n - 1);
  selectRank(sample, last, first, n - 1);
  const distance = orderStatistic(sample, high, first, last) - orderStatistic(sample, low, first, last);
  return summary(orderStatistic(sample, rank, first, last), distance / 2, n);
}

/** Ranks count from 1, and a fractional one interpolates between its neighbours. */
function orderStatistic(sample: Float64Array, rank: number, first: number, last: number): number {
  const index = Math.floor(rank) - 1;
  const fraction = rank - Math.floor(rank);
  selectRank(sample, index, first, last);
  if (fraction === 0) return sample[index];
  let next = Infinity;
  for (let i = index + 1; i <= last; i++) if (sample[i] < next) next = sample[i];
  return sample[index] + fraction * (next - sample[index]);
}

// Allocating a typed array costs more than summarising it, so one is reused. No call reads another's values.
let reused = new Float64Array(0);

function workspace(length: number): Float64Array {
  if (reused.length < length) reused = new Float64Array(length);
  return reused.subarray(0, length);
}
