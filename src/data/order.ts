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

function compareText(first: string, second: string): number {
  return Number(first > second) - Number(first < second);
}

/** The order in which files are read, so that sums, and so fits, agree to the last bit whatever the source. */
export function inCanonicalOrder(data: DataSet): DataSet {
  const nameOf = (record: AnyRecord): string => ('index' in record ? record.index : record.fleet);
  const tables = Object.entries(data) as [TableName, readonly AnyRecord[]][];
  return Object.fromEntries(
    tables.map(([table, records]) => [
      table,
      records.toSorted((a, b) => compareRecords(a, nameOf(a), b, nameOf(b))),
    ]),
  );
}
