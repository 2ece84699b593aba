import { extent } from 'd3-array';
import type { DataSet, Occasion, TableName } from './data-set.js';
import { nameOf } from './order.js';
import { TABLE_NAMES } from './tables.js';

export interface TableSummary {
  readonly table: TableName;
  readonly years: readonly [first: number, last: number];
  /** Values, or for ages and lengths, samples. */
  readonly records: number;
  readonly monthly: boolean;
  /** Of its fleets, indices or groups of tags. */
  readonly names: readonly string[];
  readonly zones: readonly string[];
  /** Those that the data state. */
  readonly units: readonly string[];
  /** The lowest and highest age, or lower edge of a length class in cm. */
  readonly classes?: readonly [lowest: number, highest: number];
}

/** What a fit was given. */
export interface DataSummary {
  readonly tables: readonly TableSummary[];
  /** The files, sheets, columns and rows that were not used. */
  readonly leftOut: readonly string[];
}

export function summariseData(
  data: DataSet,
  wanted: readonly TableName[],
  leftOut: readonly string[],
): DataSummary {
  const tables = TABLE_NAMES.filter((table) => wanted.includes(table)).flatMap((table): TableSummary[] => {
    const given = data[table] ?? [];
    const records: readonly (Occasion & { readonly unit?: string; readonly classes?: readonly number[] })[] =
      given;
    const [first, last] = extent(records, ({ year }) => year);
    if (first === undefined) return [];
    const [lowest, highest] = extent(records[0].classes ?? []);
    return [
      {
        table,
        years: [first, last],
        records: records.length,
        monthly: records.some(({ month }) => month !== undefined),
        names: distinct(given.map(nameOf)),
        zones: distinct(records.map(({ zone }) => zone)),
        units: distinct(records.map(({ unit }) => unit)),
        ...(lowest !== undefined && { classes: [lowest, highest] }),
      },
    ];
  });
  return { tables, leftOut: distinct(leftOut) };
}

function distinct(texts: readonly (string | undefined)[]): string[] {
  return [...new Set(texts)].filter((text) => text !== undefined);
}
