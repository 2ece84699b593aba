import { createRequire } from 'node:module';
import type * as SheetJs from '@e965/xlsx';
import { group, max, range, sum } from 'd3-array';
import { InputError, messageOf } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import type { Ledger } from '../ledger.js';
import { BYTES_PER_MEGABYTE, checkLimit, LIMITS } from '../limits.js';
import type { TextRow, TextTable } from '../read-table.js';
import { checkArchive } from './archive.js';
import { findHeader, HEADER_SEARCH_ROWS } from './find-header.js';
import { unguarded } from './formula-guard.js';
import { frameTable } from './frame-table.js';
import { placeholderFinder } from './placeholders.js';

export interface Sheet {
  readonly name: string;
  /** Whether it has a column "year". */
  readonly holdsTable: () => boolean;
  /** Counts the sheet as used. */
  readonly table: () => TextTable;
}

/** Loaded on demand, since that takes longer than most fits. */
function sheetJs(): typeof SheetJs {
  return createRequire(import.meta.url)('@e965/xlsx') as typeof SheetJs;
}

export function readWorkbook(bytes: Buffer, file: string, ledger: Ledger): Sheet[] {
  const book = parseWorkbook(bytes, file);
  const use = ledger.enterSheets(file, book.SheetNames);
  // A sheet that SheetJS could not parse is named but absent.
  const sheets = book.SheetNames.map((name) => (book.Sheets as Partial<typeof book.Sheets>)[name] ?? {});
  checkExpandedText(sheets, file);
  const placeholdersIn = placeholderFinder(book, sheets);
  return book.SheetNames.map((name, position) => {
    const place = `${file}, sheet ${quote(name)}`;
    const sheet = sheets[position];
    return {
      name,
      holdsTable: () => headerOf(rowsOf(sheet, place, new Set())) !== undefined,
      table() {
        use(name);
        return tableOf(sheet, place, rowsOf(sheet, place, placeholdersIn(sheet)));
      },
    };
  });
}

/** Any number of cells may share one stored text. */
function checkExpandedText(sheets: readonly SheetJs.WorkSheet[], file: string): void {
  const length = sum(sheets, (sheet) =>
    sum(Object.values(sheet) as SheetJs.CellObject[], ({ v }) => (typeof v === 'string' ? v.length : 0)),
  );
  checkLimit(file, length, 'characters in its cells', LIMITS.dataMegabytes * BYTES_PER_MEGABYTE);
}

function parseWorkbook(bytes: Buffer, file: string): SheetJs.WorkBook {
  try {
    if (bytes.toString('latin1', 0, 2) === 'PK') checkArchive(bytes, file);
    return sheetJs().read(bytes, {
      type: 'buffer',
      cellNF: true,
      cellHTML: false,
      cellText: false,
      sheetStubs: true,
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = /password|encrypt/i.test(messageOf(error))
      ? 'protected by a password'
      : 'damaged or cut short';
    throw new InputError(`${file}: the workbook is ${cause}. Save it again as a plain .xlsx file.`);
  }
}

function headerOf(rows: readonly TextRow[]): number | undefined {
  return findHeader(rows.slice(0, HEADER_SEARCH_ROWS).map(({ cells }) => cells))?.position;
}

function tableOf(sheet: SheetJs.WorkSheet, file: string, rows: readonly TextRow[]): TextTable {
  if (rows.length === 0) throw new InputError(`${file}: the sheet is empty; expected a header and rows.`);
  const header = headerOf(rows) ?? 0;
  const table = frameTable({ file }, rows.slice(0, header), rows.slice(header));
  const lastLine = table.rows.at(-1)?.line ?? 0;
  const merged = sheet['!merges']?.find(({ s, e }) => e.r >= table.headerLine && s.r < lastLine);
  if (!merged) return table;
  throw new InputError(
    `${file}, line ${merged.s.r + 1}: cells ${sheetJs().utils.encode_range(merged)} are merged; expected a value in each.`,
  );
}

/** The rows that hold anything, from the first column that does. `placeholders` are addresses. */
function rowsOf(sheet: SheetJs.WorkSheet, file: string, placeholders: ReadonlySet<string>): TextRow[] {
  const { utils } = sheetJs();
  const isDateFormat = (sheetJs().SSF as { is_date: (format: string) => boolean }).is_date;
  const filled = Object.keys(sheet).flatMap((address) => {
    if (address.startsWith('!')) return [];
    const cell = sheet[address] as SheetJs.CellObject;
    const isDate = typeof cell.z === 'string' && isDateFormat(cell.z);
    const formula = placeholders.has(address) ? `=${cell.f ?? ''}` : undefined;
    const text = formula !== undefined && cell.v !== 0 ? formula : textOf(cell, isDate, utils);
    const { r, c } = utils.decode_cell(address);
    return text === '' ? [] : { r, c, text, formula, exact: cell.t === 'n' && !isDate && text !== formula };
  });
  const first = filled.reduce((least, { c }) => Math.min(least, c), Infinity);
  const columns = range(first, (max(filled, ({ c }) => c) ?? -1) + 1);
  const byRow = [...group(filled, ({ r }) => r)].sort(([upper], [lower]) => upper - lower);
  checkLimit(file, columns.length, 'columns', LIMITS.columns);
  checkLimit(file, columns.length * byRow.length, 'cells', LIMITS.values);
  return byRow.map(([row, ofRow]) => {
    const byColumn = new Map(ofRow.map((cell) => [cell.c, cell]));
    return {
      line: row + 1,
      cells: columns.map((column) => byColumn.get(column)?.text ?? ''),
      exact: columns.map((column) => byColumn.get(column)?.exact ?? false),
      uncalculated:
        placeholders.size > 0 ? columns.map((column) => byColumn.get(column)?.formula) : undefined,
    };
  });
}

/** Dates and errors become words, so that no number is taken from them. */
function textOf(cell: SheetJs.CellObject, isDate: boolean, utils: typeof SheetJs.utils): string {
  const { t: type, v: value } = cell;
  if (type === 'e') return utils.format_cell(cell) || '#ERROR!';
  if (type === 'z' || value === undefined) return '';
  if (type !== 'n') return unguarded(String(value).trim().normalize('NFC'));
  return isDate ? `the date ${utils.format_cell(cell)}` : String(value);
}
