import { InputError } from '../settings/input-error.js';
import { isMissing } from './cells.js';
import type { DataSet, TableName } from './data-set.js';
import { DETAIL_COLUMNS } from './records/details.js';
import { type CsvCell, formatCsv } from './format-csv.js';
import { compareData, type Datum } from './table-form.js';
import { type RecordOf, TABLE_NAMES, tableFile, TABLES } from './tables.js';

type Field = Exclude<keyof Datum, 'plusGroup'>;

/** File name to content: each table that has records, in the long form and in canonical order. */
export function dataSetFiles(data: DataSet): Record<string, string> {
  const files: Record<string, string> = {};
  for (const name of TABLE_NAMES) {
    const records = data[name] ?? [];
    if (records.length > 0) files[tableFile(name)] = formatTable(name, records);
  }
  return files;
}

function formatTable<Name extends TableName>(name: Name, records: readonly RecordOf<Name>[]): string {
  const form = TABLES[name];
  const rows = records.flatMap(form.toData).sort(compareData);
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
    `${tableFile(table)}: the name "${lost}" would be read back as missing; choose another.`,
  );
}
