import type { DataSet, Occasion, TableName } from '../data/data-set.js';
import type { Cycle } from './settings.js';

export function lagOf(dataLag: Cycle['dataLag'], table: TableName): number {
  return typeof dataLag === 'number' ? dataLag : (dataLag[table] ?? 1);
}

function keeping(data: DataSet, isKept: (record: Occasion, table: TableName) => boolean): DataSet {
  const tables = Object.entries(data) as [TableName, readonly Occasion[]][];
  return Object.fromEntries(
    tables.map(([table, records]) => [table, records.filter((record) => isKept(record, table))]),
  );
}

/** What has arrived by a decision at the start of a year. */
export function visibleIn(data: DataSet, year: number, dataLag: Cycle['dataLag']): DataSet {
  return keeping(data, (record, table) => record.year <= year - lagOf(dataLag, table));
}

/** In season: everything up to the month before. A yearly record arrives once its year is over. */
export function visibleBefore(data: DataSet, year: number, month: number): DataSet {
  return keeping(
    data,
    (record) => record.year < year || (record.year === year && (record.month ?? 12) < month),
  );
}
