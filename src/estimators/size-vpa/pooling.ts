// Catches are removed as if exact, which the thin tails of a sample cannot bear: one measured fish can stand for more
// than its class holds, and any shortfall among the largest fish grows from year to year. So such classes share one F.
import { group, range, sum } from 'd3-array';
import type { Composition } from '../../data/data-set.js';
import { dot } from '../../numerics/vectors.js';
import { totalOf, type RaisedSample } from './catch-at-size.js';
import type { FitData } from './fit-data.js';
import type { PooledCatch } from './removal.js';
import { SAMPLE_POOLING, type SizeVpaSettings } from './settings.js';

export type Pooling = Record<'leastSampled' | 'tailShare' | 'poolWidth', number>;

/** `raised` are the samples that are raised to a catch. Only counts of fish are pooled unasked. */
export function poolingOf(
  settings: SizeVpaSettings,
  raised: readonly Composition[],
  notices: string[],
): Pooling {
  const hasGap = ({ counts }: Composition): boolean =>
    counts
      .slice(
        counts.findIndex((count) => count > 0),
        counts.findLastIndex((count) => count > 0),
      )
      .includes(0);
  const isCounted =
    raised.length > 0 &&
    (raised.every(({ counts }) => counts.every(Number.isInteger)) || raised.some(hasGap));
  const usual = isCounted ? SAMPLE_POOLING : { leastSampled: 0, tailShare: 0 };
  const { leastSampled = usual.leastSampled, tailShare = usual.tailShare, poolWidth = 0 } = settings;
  if (isCounted && settings.leastSampled === undefined)
    notices.push(
      `Adjoining classes share one F until they hold ${leastSampled} of the year's measured fish (leastSampled).`,
    );
  if (isCounted && settings.tailShare === undefined)
    notices.push(`The largest fish, with ${tailShare} of the year's catch, share one F (tailShare).`);
  return { leastSampled, tailShare, poolWidth };
}

/** Each class from the smallest that was ever fished, as a pool of its own. */
export function unpooled(catches: readonly Float64Array[]): PooledCatch[] {
  const smallest = smallestFished(catches);
  return catches.map((caught) => inPools(caught, range(smallest, caught.length + 1)));
}

/**
 * `weights` has, by year and class, the catch by which a class is judged to be thin: its own, or `potentialCatch`.
 * From the largest fish down, a pool grows until that is as precise as a count of `leastSampled` fish, and is wide enough.
 */
export function pooledCatches(
  { parts, catches, biology: { lengths, edges }, pooling: { leastSampled, tailShare, poolWidth } }: FitData,
  weights: readonly Float64Array[],
): PooledCatch[] {
  const smallest = smallestFished(catches);
  // Counts that were scaled down, as to proportions, show the size of one fish by their smallest step.
  let oneFish = 1;
  for (const { sample } of parts.flat())
    for (const count of sample.counts) if (count > 0 && count < oneFish) oneFish = count;

  return catches.map((caught, t) => {
    const variance = samplingVariance(parts[t], lengths.length);
    const starts = [lengths.length];
    const isEnough = (from: number): boolean => {
      if ((edges.at(starts[0] - 1) ?? Infinity) - edges[from - 1] < poolWidth) return false;
      let [weight, spread] = [0, 0];
      for (let j = from; j < starts[0]; j++)
        [weight, spread] = [weight + weights[t][j], spread + variance[j]];
      return weight * weight >= leastSampled * oneFish * spread;
    };
    for (let j = tailStart(weights[t], caught, lengths, tailShare); j > smallest; j--)
      if (isEnough(j)) starts.unshift(j);
    if (starts.length > 1 && !isEnough(smallest)) starts.shift();
    return inPools(caught, [smallest, ...starts]);
  });
}

/**
 * A class's catch or, if more, what it would give at the harvest rate of the typical caught fish. It tells a class
 * that is thin from one that is merely not selected, which must not be given its neighbours' F.
 */
export function potentialCatch(available: Float64Array, harvest: Float64Array): Float64Array {
  const caught = available.map((fish, j) => fish * harvest[j]);
  const typical = dot(caught, harvest) / sum(caught) || 0;
  return available.map((fish, j) => fish * Math.max(typical, harvest[j]));
}

/** The first of the largest classes whose weights make up this share of the catch, on the mean of numbers and bulk. */
export function tailStart(
  weights: Float64Array,
  caught: Float64Array,
  lengths: Float64Array,
  share: number,
): number {
  const [numbers, bulk] = [sum(caught), sum(caught, (fish, j) => fish * lengths[j] ** 3)];
  let held = 0;
  return Math.max(
    0,
    weights.findLastIndex(
      (fish, j) => (held += (fish / numbers + (fish * lengths[j] ** 3) / bulk) / 2) >= share,
    ),
  );
}

function smallestFished(catches: readonly Float64Array[]): number {
  return catches[0].findIndex((_, j) => catches.some((caught) => caught[j] > 0));
}

function inPools(caught: Float64Array, starts: readonly number[]): PooledCatch {
  return { starts, catches: starts.slice(1).map((end, pool) => sum(caught.subarray(starts[pool], end))) };
}

/** Of the raised numbers by class, if counts are Poisson. */
function samplingVariance(parts: readonly RaisedSample[], classCount: number): Float64Array {
  const squared = [...group(parts, ({ sample }) => sample)].map(([sample, uses]) => ({
    sample,
    factor: sum(uses, ({ factor }) => factor) ** 2,
  }));
  return totalOf(squared, classCount);
}
