// From a table of text cells to records.
import { InputError } from '../settings/input-error.js';
import { checkHeader } from './columns.js';
import type { DataSet, TableName } from './data-set.js';
import { withPlainNumbers } from './files/plain-numbers.js';
import { checkLimit, LIMITS } from './limits.js';
import { withoutCodes } from './missing-codes.js';
import { readEntries } from './records/read-entries.js';
import type { TextTable } from './read-table.js';
import type { ReadingSettings } from './reading-settings.js';
import { singleFileLayout } from './layouts/single-file-layout.js';
import type { Reading, ValueColumn } from './table-form.js';
import { tableLayout } from './layouts/table-layout.js';
import { TABLES } from './tables.js';

export function namedTableData(
  written: TextTable,
  name: TableName,
  settings: ReadingSettings,
  notices: string[],
): DataSet {
  const form = TABLES[name];
  const table = prepared(written, settings, notices, (draft) =>
    tableLayout({ table: draft, form, notices: [] }),
  );
  const reading = { table, form, notices };
  return { [name]: recordsOf(name, reading, tableLayout(reading)) };
}

export function singleTableData(
  written: TextTable,
  wanted: readonly TableName[],
  settings: ReadingSettings,
  notices: string[],
): DataSet {
  const layoutsOf = (table: TextTable, told: string[]): Record<'catch' | 'index', ValueColumn[]> =>
    singleFileLayout(
      { table, form: TABLES.catch, notices: told },
      { table, form: TABLES.index, notices: told },
    );
  const table = prepared(written, settings, notices, (draft) => Object.values(layoutsOf(draft, [])).flat());
  const layouts = layoutsOf(table, notices);
  const names = (['catch', 'index'] as const).filter((name) => wanted.includes(name));
  if (names.length === 0 && wanted.length > 0)
    throw new InputError(
      `${table.file}: one table holds only catch and cpue; expected a folder or workbook of tables.`,
    );
  return Object.fromEntries(
    names.map((name) => [name, recordsOf(name, { table, form: TABLES[name], notices }, layouts[name])]),
  );
}

/** A first look at the layout finds the columns of numbers, since only they may decide the decimal mark. */
function prepared(
  written: TextTable,
  settings: ReadingSettings,
  notices: string[],
  layoutOf: (table: TextTable) => ValueColumn[],
): TextTable {
  checkHeader(written);
  const table = withoutCodes(written, settings);
  const layout = layoutOf(table);
  checkLimit(table.file, layout.length * table.rows.length, 'values', LIMITS.values);
  const columns = new Set(layout.flatMap(({ value, cv }) => (cv === undefined ? value : [value, cv])));
  return withPlainNumbers(table, [...columns], settings.decimal, notices);
}

function recordsOf(name: TableName, reading: Reading, layout: readonly ValueColumn[]): DataSet[TableName] {
  const records = TABLES[name].toRecords(reading, readEntries(reading, layout));
  if (records.length > 0) return records;
  throw new InputError(
    `${reading.table.file}: the ${name} table has no usable values; expected at least one.`,
  );
}
