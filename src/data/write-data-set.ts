import { sum } from 'd3-array';
import { InputError } from '../settings/input-error.js';
import { quote } from '../settings/short-text.js';
import { isMissing } from './cells.js';
import type { DataSet, TableName } from './data-set.js';
import { DETAIL_COLUMNS } from './records/details.js';
import { type CsvCell, formatCsv } from './format-csv.js';
import { BYTES_PER_MEGABYTE, LIMITS } from './limits.js';
import { compareData, type Datum } from './table-form.js';
import { type RecordOf, TABLE_NAMES, tableFile, TABLES } from './tables.js';

type Field = Exclude<keyof Datum, 'plusGroup'>;

/** Up to this many rows, a table of samples has one for every class of every sample. */
const MOST_FULL_ROWS = LIMITS.lines / 2;

/** File name to content: each table that has records, in the long form and in canonical order. */
export function dataSetFiles(data: DataSet): Record<string, string> {
  const files: Record<string, string> = {};
  for (const name of TABLE_NAMES) {
    if (data[name]?.length) files[tableFile(name)] = formatTable(name, rowsOf(name, data[name]));
  }
  return files;
}

/** A notice for each of those files that the reader would refuse for its size. */
export function oversizedFiles(data: DataSet, files: Readonly<Record<string, string>>): string[] {
  return TABLE_NAMES.flatMap((name) => {
    const text = files[tableFile(name)] as string | undefined;
    if (text === undefined) return [];
    const sizes: [count: number, most: number, noun: string][] = [
      [text.split('\n', LIMITS.lines + 2).length - 1, LIMITS.lines, 'lines'],
      [Buffer.byteLength(text) / BYTES_PER_MEGABYTE, LIMITS.dataMegabytes, 'MB'],
      [sampleValues(data[name] ?? []), LIMITS.values, 'values (samples times classes)'],
    ];
    const [, most, noun] = sizes.find(([count, limit]) => count > limit) ?? [];
    return most === undefined
      ? []
      : `${tableFile(name)} passes the limit of ${most} ${noun}, so \`fit\` will refuse it.`;
  });
}

function sampleValues(records: readonly RecordOf<TableName>[]): number {
  return sum(records, (record) => ('counts' in record ? record.counts.length : 0));
}

/** In a large table of samples, the first lists every class, and each other only its first and those with fish. */
function rowsOf<Name extends TableName>(name: Name, records: readonly RecordOf<Name>[]): Datum[] {
  const isLarge = sampleValues(records) > MOST_FULL_ROWS;
  return records.flatMap((record, position) =>
    TABLES[name]
      .toData(record)
      .filter(({ value }, at) => !isLarge || position === 0 || at === 0 || value !== 0),
  );
}

function formatTable(name: TableName, unsorted: readonly Datum[]): string {
  const form = TABLES[name];
  const rows = unsorted.toSorted(compareData);
  for (const row of rows) refuseUnreadableNames(name, row);
  const named = rows.some((row) => row.name !== form.name.unnamed);
  const columns: [header: string | undefined, field: Field][] = [
    ['year', 'year'],
    ['month', 'month'],
    ['zone', 'zone'],
    [named ? form.name.column : undefined, 'name'],
    [form.classes?.column, 'class'],
    [form.value, 'value'],
    ['unit', 'unit'],
    ['cv', 'cv'],
    ...(form.long ? DETAIL_COLUMNS : []).map(({ header, field }): [string, Field] => [header, field]),
  ];
  const used = columns.flatMap(([header, field]) =>
    header !== undefined && rows.some((row) => row[field] !== undefined) ? { header, field } : [],
  );
  const order = form.long?.columns;
  if (order) used.sort((first, second) => order.indexOf(first.header) - order.indexOf(second.header));
  return formatCsv(
    used.map(({ header }) => header),
    rows.map((row) => used.map(({ field }) => cellOf(row, field))),
  );
}

function cellOf(row: Datum, field: Field): CsvCell {
  return field === 'class' && row.plusGroup ? `${String(row.class)}+` : row[field];
}

function refuseUnreadableNames(table: TableName, { name, zone, fleet }: Datum): void {
  const lost = [name, zone, fleet].find((text) => text !== undefined && isMissing(text));
  if (lost === undefined) return;
  throw new InputError(
    `${tableFile(table)}: the name ${quote(lost)} would be read back as missing; choose another.`,
  );
}
