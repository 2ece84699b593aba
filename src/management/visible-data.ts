import type { DataSet, TableName } from '../data/data-set.js';
import { dataUpTo } from '../estimators/diagnostics/fitted-years.js';
import type { Cycle } from './settings.js';

export function lagOf(table: TableName, dataLag: Cycle['dataLag']): number {
  return typeof dataLag === 'number' ? dataLag : (dataLag[table] ?? 1);
}

/** What has arrived by a decision at the start of a year. */
export function visibleIn(data: DataSet, year: number, dataLag: Cycle['dataLag']): DataSet {
  return (Object.keys(data) as TableName[]).reduce<DataSet>(
    (visible, table) => ({ ...visible, ...dataUpTo({ [table]: data[table] }, year - lagOf(table, dataLag)) }),
    {},
  );
}

/** In season: everything up to the month before. A yearly record arrives once its year is over. */
export function visibleBefore(data: DataSet, year: number, month: number): DataSet {
  return dataUpTo(data, year - 1, month);
}
