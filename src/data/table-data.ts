// From a table of text cells to records.
import { InputError } from '../settings/input-error.js';
import { quote } from '../settings/short-text.js';
import { cellError, isMissing } from './cells.js';
import { checkHeader, findColumn, OCCASION_COLUMNS } from './columns.js';
import type { DataSet, TableName } from './data-set.js';
import { withoutRowNames } from './files/frame-table.js';
import { withPlainNumbers } from './files/plain-numbers.js';
import { withHeadings } from './layouts/headings.js';
import { singleFileLayout } from './layouts/single-file-layout.js';
import { tableLayout } from './layouts/table-layout.js';
import { withStatedUnits } from './layouts/stated-units.js';
import { choosing, describeLines, type Ledger } from './ledger.js';
import { checkLimit, LIMITS } from './limits.js';
import { withoutCodes } from './missing-codes.js';
import type { TextRow, TextTable } from './read-table.js';
import { readEntries } from './records/read-entries.js';
import type { Reading, ValueColumn } from './table-form.js';
import { TABLES } from './tables.js';

/** The columns of values of each table that a file holds. */
type Layouts = ReadonlyMap<TableName, readonly ValueColumn[]>;
type LayoutsOf = (readingOf: (name: TableName) => Reading) => Layouts;

export function namedTableData(written: TextTable, name: TableName, ledger: Ledger): DataSet {
  return tableData(written, [name], (readingOf) => new Map([[name, tableLayout(readingOf(name))]]), ledger);
}

export function singleTableData(written: TextTable, wanted: readonly TableName[], ledger: Ledger): DataSet {
  const held = ['catch', 'index'] as const;
  const layoutsOf: LayoutsOf = (readingOf) => {
    const layouts = singleFileLayout(readingOf('catch'), readingOf('index'));
    const names = held.filter((name) => wanted.includes(name));
    if (names.length > 0 || wanted.length === 0) return new Map(names.map((name) => [name, layouts[name]]));
    throw new InputError(
      `${written.file}: one table holds only catch and cpue; expected a folder or workbook of tables.`,
    );
  };
  return tableData(written, held, layoutsOf, ledger);
}

function tableData(
  written: TextTable,
  held: readonly TableName[],
  layoutsOf: LayoutsOf,
  ledger: Ledger,
): DataSet {
  const headed = withHeadings(withoutRowNames(written, ledger.notices), held, ledger);
  checkHeader(headed);
  const draft = withoutCodes(headed, ledger.settings);
  // A first look at the layout finds the columns of numbers, since only they may decide the decimal mark.
  const drafts = layoutsOf((name) => ({ table: draft, form: TABLES[name], notices: [], ledger }));
  const sources = [...drafts.values()].flat();
  checkLimit(draft.file, sources.length * draft.rows.length, 'values', LIMITS.values);
  refusePlaceholders(draft, usedColumns(draft, drafts), ledger);
  const numeric = new Set(sources.flatMap(({ value, cv }) => (cv === undefined ? value : [value, cv])));
  const chosen = withoutIgnoredRows(withoutBareYears(draft, sources), sources, ledger);
  const table = withPlainNumbers(chosen, [...numeric], ledger.settings.decimal, ledger.notices);

  const notices: string[] = [];
  const readingOf = (name: TableName): Reading => ({ table, form: TABLES[name], notices, ledger });
  const layouts = layoutsOf(readingOf);
  const columns = usedColumns(table, layouts);
  const lines = new Set<number>();
  const found = [...layouts].map(([name, layout]) => {
    const reading = { ...readingOf(name), notices: [] };
    const entries = readEntries(withStatedUnits(reading, layout), columns);
    for (const { line } of entries) lines.add(line);
    const records = TABLES[name].toRecords(reading, entries);
    if (records.length > 0) return { name, records, notices: reading.notices };
    throw new InputError(`${table.file}: the ${name} table has no usable values; expected at least one.`);
  });
  ledger.accountForRows(table, lines);
  ledger.notices.push(...notices);
  ledger.accountForColumns(table, columns);
  for (const notice of found.flatMap((part) => part.notices)) ledger.notices.push(notice);
  return Object.fromEntries(found.map(({ name, records }) => [name, records]));
}

/** Every column from which an entry takes anything. */
function usedColumns(table: TextTable, layouts: Layouts): Set<number> {
  const columns = [...layouts].flatMap(([name, layout]) => [
    ...[...OCCASION_COLUMNS, ...(TABLES[name].long?.columns ?? [])].map((header) =>
      findColumn(table, header),
    ),
    ...layout.flatMap((source) => [source.value, source.name, source.class, source.cv, source.unit]),
  ]);
  return new Set(columns.filter((column) => typeof column === 'number'));
}

/** Drops the rows that hold only a year, where a row needs a name or a class as well. */
function withoutBareYears(table: TextTable, sources: readonly ValueColumn[]): TextTable {
  const isKeyed = sources.some(
    (one) => typeof one.name === 'number' || (one.class ?? one.value) !== one.value,
  );
  const year = findColumn(table, 'year');
  const isBare = ({ cells }: TextRow): boolean =>
    cells.every((text, column) => column === year || isMissing(text));
  const lines = isKeyed ? table.rows.filter(isBare).map(({ line }) => line) : [];
  if (lines.length === 0 || lines.length === table.rows.length) return table;
  const notice = `${table.file}: skipped the rows that hold only a year (${describeLines(lines)}).`;
  return {
    ...table,
    rows: table.rows.filter((row) => !isBare(row)),
    skipped: [...(table.skipped ?? []), { lines, notice }],
  };
}

/** Drops the rows of each fleet, index or zone that the setting `columns` says to ignore. */
function withoutIgnoredRows(table: TextTable, sources: readonly ValueColumn[], ledger: Ledger): TextTable {
  if (!ledger.settings.columns) return table;
  const columns = [...sources.map(({ name }) => name), findColumn(table, 'zone'), findColumn(table, 'fleet')];
  const naming = [...new Set(columns.filter((column) => typeof column === 'number'))];
  const ignored = new Map<string, number[]>();
  const rows = table.rows.filter(({ line, cells }) => {
    const name = naming
      .map((column) => cells[column])
      .filter((text) => ledger.choiceOf(text) === 'ignore')
      .at(0);
    if (name !== undefined && !ignored.get(name)?.push(line)) ignored.set(name, [line]);
    return name === undefined;
  });
  if (rows.length === 0) throw new InputError(`${table.file}: the setting columns leaves out every row.`);
  const skipped = [...ignored].map(([name, lines]) => ({
    lines,
    notice: `${table.file}: ignored the rows of ${quote(name)} (${describeLines(lines)}), as columns says.`,
  }));
  return { ...table, rows, skipped: [...(table.skipped ?? []), ...skipped] };
}

function refusePlaceholders(table: TextTable, used: ReadonlySet<number>, ledger: Ledger): void {
  for (const { line, cells, uncalculated } of table.rows) {
    uncalculated?.forEach((formula, column) => {
      if (formula === undefined || !used.has(column)) return;
      const isStored = cells[column] !== formula;
      if (isStored && ledger.choiceOf(table.header[column]) === 'use') return;
      const found = isStored
        ? `the formula ${quote(formula)} holds 0, which the program that wrote the workbook stores for one it has not calculated`
        : `expected a value, got ${quote(formula)}, a formula with no saved result`;
      const orElse = isStored ? ` If the zeros are real, add ${choosing(table.header[column], 'use')}.` : '';
      throw cellError(
        table,
        { line, column },
        `${found}. Open the workbook in a spreadsheet, recalculate it and save it.${orElse}`,
      );
    });
  }
}
