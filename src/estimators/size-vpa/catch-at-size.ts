import { extent, group, range, sum } from 'd3-array';
import type { Composition } from '../../data/data-set.js';
import { InputError } from '../../settings/input-error.js';
import type { PooledCatch } from './removal.js';

/** One sample's part in the catch. */
export interface RaisedSample {
  readonly year: number;
  /** The fleet that took the catch, which need not be the one sampled. */
  readonly fleet: string;
  readonly sample: Composition;
  /** Fish caught for each one counted. */
  readonly factor: number;
}

export interface CatchAtSize {
  readonly years: readonly number[];
  /** C[j,t] in numbers: by year, and within it by class from class 0. */
  readonly numbers: readonly Float64Array[];
  readonly pooled: readonly PooledCatch[];
}

/** Without a catch table, the lengths are the catch. */
export function samplesAsCatch(samples: readonly Composition[], notices: string[]): RaisedSample[] {
  const years = yearsOf(samples, 'lengths');
  for (const [fleet, own] of group(samples, ({ fleet }) => fleet)) {
    if (new Set(own.map(({ year }) => year)).size < years.length)
      notices.push(`Fleet "${fleet}" has no lengths in some years; its catch there is taken as 0.`);
  }
  notices.push('There is no catch table, so the lengths are taken as the whole catch, in numbers.');
  return samples.map((sample) => ({ year: sample.year, fleet: sample.fleet, sample, factor: 1 }));
}

/** The years of a table of catches, which may have no gap. */
export function yearsOf(records: readonly { readonly year: number }[], table: string): number[] {
  const present = new Set(records.map(({ year }) => year));
  const [first = 0, last = -1] = extent(present);
  const years = range(first, last + 1);
  const missing = years.find((year) => !present.has(year));
  if (missing === undefined) return years;
  throw new InputError(
    `${table}: ${missing} has no catch. Every year from ${first} to ${last} is needed; write 0 if there was none.`,
  );
}

/** Numbers by class from class 0, summed over samples. */
export function totalOf(
  parts: readonly Pick<RaisedSample, 'sample' | 'factor'>[],
  classCount: number,
): Float64Array {
  const total = new Float64Array(classCount);
  for (const { sample, factor } of parts)
    for (let j = 1; j < classCount; j++) total[j] += factor * sample.counts[j - 1];
  return total;
}

/** With `leastSampled` at 0, each class from the smallest that was ever fished is a pool of its own. */
export function catchAtSize(
  raised: readonly RaisedSample[],
  years: readonly number[],
  classCount: number,
  leastSampled: number,
): CatchAtSize {
  const byYear = group(raised, ({ year }) => year);
  const parts = years.map((year) => byYear.get(year) ?? []);
  const numbers = parts.map((own) => totalOf(own, classCount));
  const smallest = range(classCount).find((j) => numbers.some((caught) => caught[j] > 0));
  if (smallest === undefined)
    throw new InputError('catch: every catch is 0, so nothing sets the scale of the stock.');
  // Counts that were scaled down, as to proportions, show the size of one fish by their smallest step.
  let oneFish = 1;
  for (const { sample } of raised)
    for (const count of sample.counts) if (count > 0 && count < oneFish) oneFish = count;

  const pooled = numbers.map((caught, t) => {
    const starts =
      leastSampled > 0
        ? poolStarts(caught, samplingVariance(parts[t], classCount), leastSampled * oneFish)
        : range(smallest, classCount + 1);
    return { starts, catches: starts.slice(1).map((end, pool) => sum(caught.subarray(starts[pool], end))) };
  });
  return { years, numbers, pooled };
}

/** Of the raised numbers by class, if counts are Poisson. */
function samplingVariance(parts: readonly RaisedSample[], classCount: number): Float64Array {
  const squared = [...group(parts, ({ sample }) => sample)].map(([sample, uses]) => ({
    sample,
    factor: sum(uses, ({ factor }) => factor) ** 2,
  }));
  return totalOf(squared, classCount);
}

/**
 * One measured fish in a tail class can stand for more than the class holds. So, from the largest fish caught to the
 * smallest, classes are pooled until their catch is as precise as a count of `least` fish.
 */
function poolStarts(caught: Float64Array, variance: Float64Array, least: number): number[] {
  const [lowest, highest] = [caught.findIndex((fish) => fish > 0), caught.findLastIndex((fish) => fish > 0)];
  if (lowest < 0) return [];
  const starts = [highest + 1];
  for (let j = highest, fish = 0, spread = 0; j > lowest; j--) {
    fish += caught[j];
    spread += variance[j];
    if (spread === 0 || fish * fish < least * spread) continue;
    starts.push(j);
    fish = spread = 0;
  }
  const rest = (values: Float64Array): number => sum(values.subarray(lowest, starts.at(-1)));
  if (starts.length > 1 && rest(caught) ** 2 < least * rest(variance)) starts.pop();
  return [...starts, lowest].reverse();
}
