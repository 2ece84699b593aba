import { extent, group, range } from 'd3-array';
import type { Composition } from '../../data/data-set.js';
import { InputError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';

/** One sample's part in the catch. */
export interface RaisedSample {
  readonly year: number;
  /** The fleet that took the catch, which need not be the one sampled. */
  readonly fleet: string;
  readonly sample: Composition;
  /** Fish caught for each one counted. */
  readonly factor: number;
}

/** Without a catch table, the lengths are the catch. */
export function samplesAsCatch(samples: readonly Composition[], notices: string[]): RaisedSample[] {
  const years = yearsOf(samples, 'lengths');
  for (const [fleet, own] of group(samples, ({ fleet }) => fleet)) {
    if (new Set(own.map(({ year }) => year)).size < years.length)
      notices.push(`Fleet ${quote(fleet)} has no lengths in some years; its catch there is taken as 0.`);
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
