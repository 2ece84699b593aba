import { group, range } from 'd3-array';
import { abridged } from '../../settings/short-text.js';
import { cellError } from '../cells.js';
import { findColumn } from '../columns.js';
import type { Composition } from '../data-set.js';
import { checkLimit, LIMITS } from '../limits.js';
import { refuseOverlaps } from './read-entries.js';
import { refuseSums } from './totals.js';
import { type Entry, type Reading, withoutUndefined } from '../table-form.js';

/** A record per sample, all on the table's classes. An occasion with no count at all was not sampled. */
export function compositionRecords(reading: Reading, entries: readonly Entry[]): Composition[] {
  const classes = classesOf(reading, entries);
  const occasions = group(entries, ({ year, month, zone, name }) =>
    JSON.stringify([year, month, zone, name]),
  );
  const samples = [...occasions.values()].filter((sample) => sample.some(({ value }) => value !== null));
  checkLimit(reading.table.file, classes.length, 'classes', LIMITS.classes);
  checkLimit(reading.table.file, classes.length * samples.length, 'values', LIMITS.values);
  refuseOverlaps(
    reading,
    samples.map(([first]) => first),
  );
  checkMissingCounts(reading, samples.flat());
  for (const part of ['name', 'zone'] as const) refuseSums(reading, entries, part);
  return samples.map((sample) => {
    const [{ year, month, zone, name }] = sample;
    const given = new Map(sample.map((entry) => [entry.class, entry.value]));
    const counts = classes.map((lowerEdge) => given.get(lowerEdge) ?? 0);
    return withoutUndefined({ year, month, zone, fleet: name, classes, counts });
  });
}

function classesOf({ table, form }: Reading, entries: readonly Entry[]): number[] {
  const given = [...new Set(entries.flatMap((entry) => entry.class ?? []))].sort(
    (first, second) => first - second,
  );
  const highest = given[given.length - 1];
  const early = entries.find((entry) => entry.plusGroup && entry.class !== highest);
  if (early)
    throw cellError(table, early, `expected a plus group only as the table's highest class, ${highest}.`);
  return form.classes?.whole ? range(given[0], highest + 1) : given;
}

/** The wide form shows an absent class as a blank. In the long form, a row without a count is an unknown. */
function checkMissingCounts({ table, form, notices }: Reading, sampled: readonly Entry[]): void {
  const missing = sampled.filter(({ value }) => value === null);
  if (missing.length === 0) return;
  if (findColumn(table, form.value) !== undefined) {
    throw cellError(
      table,
      missing[0],
      'missing in a sample that has other counts; expected a number. Write 0 for no fish, or remove the sample.',
    );
  }
  const lines = abridged(missing.map(({ line }) => line));
  notices.push(
    `${table.file}: took empty and NA counts as zero in rows that have other counts (line ${lines}).`,
  );
}
