import { group } from 'd3-array';
import type { IndexRecord } from '../../data/data-set.js';
import { logSdOf } from '../../numerics/random-streams.js';
import { InputError, settingError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import { checkIndexNames } from '../yearly-indices.js';
import { describeDate, isDated, timeOf, type Dated } from './calendar.js';
import { DEFAULT_INDEX_SD, type DepletionSettings } from './settings.js';

export interface MonthlyIndex {
  /** The index's name, or `index:zone`. Each has its own q. */
  readonly name: string;
  readonly inMass: boolean;
  /** In order of time. */
  readonly records: readonly (IndexRecord & Dated)[];
}

export function seriesName({ index, zone }: IndexRecord): string {
  return zone === undefined ? index : `${index}:${zone}`;
}

/** The chosen indices that have monthly values, in order of name. */
export function monthlyIndices(
  all: readonly IndexRecord[],
  { indices, indexUnit, indexSd }: DepletionSettings,
  notices: string[],
): MonthlyIndex[] {
  if (indices) checkIndexNames(indices, [...new Set(all.map(({ index }) => index))]);
  const chosen = indices ? all.filter(({ index }) => indices.includes(index)) : all;
  const series = [...group(chosen, seriesName)].sort(([a], [b]) => (a < b ? -1 : 1));
  const monthly = series.flatMap(([name, rows]) => {
    const records = rows.filter(isDated).sort((a, b) => timeOf(a) - timeOf(b));
    if (records.length < rows.length)
      notices.push(`Values of index ${quote(name)} without a month are left out.`);
    if (records.length === 0) return [];
    const repeated = records.find((record, i) => i > 0 && timeOf(record) === timeOf(records[i - 1]));
    if (repeated)
      throw new InputError(`index: ${quote(name)} has more than one value for ${describeDate(repeated)}.`);
    if (indexSd !== 'data' && records.some(({ cv }) => cv && logSdOf(cv) !== indexSd))
      notices.push(`The cv of index ${quote(name)} is not used; indexSd: data would use it.`);
    return [{ name, records, inMass: isInMass(name, records, indexUnit, notices) }];
  });
  if (monthly.length === 0) throw new InputError('index: no value has a month; expected a monthly index.');
  return monthly;
}

function isInMass(
  name: string,
  records: readonly IndexRecord[],
  indexUnit: DepletionSettings['indexUnit'],
  notices: string[],
): boolean {
  const stated = records.find(({ unit }) => unit !== undefined)?.unit;
  if (records.some(({ unit = stated }) => unit !== stated))
    throw new InputError(`index: ${quote(name)} mixes mass and numbers; give each its own name.`);
  if (stated && indexUnit && stated !== indexUnit)
    throw settingError(['indexUnit'], `is ${indexUnit}, but index ${quote(name)} is in ${stated}`);
  if (!stated && !indexUnit)
    notices.push(`Index ${quote(name)} has no unit and is taken as numbers; if it is mass, set indexUnit.`);
  return (stated ?? indexUnit) === 'mass';
}

/** The sd of the log of one value. */
export function sdOf(record: IndexRecord & Dated, indexSd: DepletionSettings['indexSd']): number {
  if (indexSd !== 'data') return indexSd ?? DEFAULT_INDEX_SD;
  if (record.cv) return logSdOf(record.cv);
  throw settingError(
    ['indexSd'],
    `"data" needs a cv above 0 for every value, but ${quote(record.index)} has none in ${describeDate(record)}`,
  );
}
