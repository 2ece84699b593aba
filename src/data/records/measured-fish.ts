import { cellError } from '../cells.js';
import type { MeasuredFish, OtolithRecord } from '../data-set.js';
import { refuseOverlaps } from './read-entries.js';
import { type Entry, type Reading, withoutUndefined } from '../table-form.js';

/** A row of a table that requires a month, a length and a count. */
export type CountedEntry = Entry & {
  readonly month: number;
  readonly length: number;
  readonly value: number;
};

/** The rows that hold fish. A count of zero says no more than an absent row. */
export function countedEntries({ table }: Reading, entries: readonly Entry[]): CountedEntry[] {
  const broken = entries.find(({ value }) => !Number.isInteger(value));
  if (broken) throw cellError(table, broken, `expected a whole number of fish, got ${String(broken.value)}.`);
  return entries.filter((entry): entry is CountedEntry => entry.value !== 0);
}

export function measuredFish({ year, month, zone, length, width, value }: CountedEntry): MeasuredFish {
  return withoutUndefined({ year, month, zone, length, width, count: value });
}

export function otolithRecords(reading: Reading, entries: readonly Entry[]): OtolithRecord[] {
  const counted = countedEntries(reading, entries) as (CountedEntry & { readonly class: number })[];
  refuseOverlaps(reading, counted);
  return counted.map((entry) => ({
    ...measuredFish(entry),
    fleet: entry.name,
    age: entry.class,
    ...(entry.plusGroup ? { plusGroup: true } : {}),
  }));
}
