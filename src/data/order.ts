import type { DataSet, Occasion, TableName } from './data-set.js';

type AnyRecord = NonNullable<DataSet[TableName]>[number];

/** Year, month, zone, then name; without a month or zone first. The same in every locale. */
export function compareRecords(
  first: Occasion,
  firstName: string,
  second: Occasion,
  secondName: string,
): number {
  return (
    first.year - second.year ||
    (first.month ?? 0) - (second.month ?? 0) ||
    compareText(first.zone ?? '', second.zone ?? '') ||
    compareText(firstName, secondName)
  );
}

/** What tells apart the tag or otolith records of one occasion and name. */
interface Distinctions {
  readonly age?: number;
  readonly event?: string;
  readonly fleet?: string;
  readonly length?: number;
}

export function compareWithinOccasion(first: Distinctions, second: Distinctions): number {
  return (
    (first.age ?? 0) - (second.age ?? 0) ||
    compareText(first.event ?? '', second.event ?? '') ||
    compareText(first.fleet ?? '', second.fleet ?? '') ||
    (first.length ?? 0) - (second.length ?? 0)
  );
}

export function nameOf(record: AnyRecord): string {
  if ('index' in record) return record.index;
  return 'group' in record ? record.group : record.fleet;
}

function compareText(first: string, second: string): number {
  return Number(first > second) - Number(first < second);
}

/** The order in which files are read, so that sums, and so fits, agree to the last bit whatever the source. */
export function inCanonicalOrder(data: DataSet): DataSet {
  const tables = Object.entries(data) as [TableName, readonly (AnyRecord & Distinctions)[]][];
  return Object.fromEntries(
    tables.map(([table, records]) => [
      table,
      records.toSorted((a, b) => compareRecords(a, nameOf(a), b, nameOf(b)) || compareWithinOccasion(a, b)),
    ]),
  );
}
