import type { TableName } from '../data/data-set.js';
import { quote } from '../settings/short-text.js';
import type { Records } from './source.js';

/** Fails the simulation rather than hand an estimator a number that has overflowed. */
export function checkFinite(table: TableName, records: readonly Records[TableName][number][]): void {
  const broken = records.find((record) => !amountsOf(record).every(Number.isFinite));
  if (!broken) return;
  const source =
    'index' in broken ? `index ${quote(broken.index)}` : `${table} of ${quote(broken.fleet ?? 'all')}`;
  throw new Error(
    `the ${source} has no finite value in ${broken.year}; check its settings under observation`,
  );
}

function amountsOf(record: Records[TableName][number]): readonly number[] {
  if ('counts' in record) return record.counts;
  if ('value' in record) return [record.value];
  if ('catch' in record) return [record.catch ?? 0];
  return ['effort' in record ? (record.effort ?? 0) : record.count];
}
