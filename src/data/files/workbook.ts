import { createRequire } from 'node:module';
import type * as SheetJs from '@e965/xlsx';
import { group, max, range } from 'd3-array';
import { InputError, messageOf } from '../../settings/input-error.js';
import { checkLimit, LIMITS } from '../limits.js';
import type { TextRow, TextTable } from '../read-table.js';
import { checkArchive } from './archive.js';
import { findHeader, HEADER_SEARCH_ROWS } from './find-header.js';
import { unguarded } from './formula-guard.js';
import { frameTable } from './frame-table.js';

export interface Sheet {
  readonly name: string;
  /** Whether it has a column "year". */
  readonly holdsTable: () => boolean;
  readonly table: (notices: string[]) => TextTable;
}

/** Loaded on demand, since that takes longer than most fits. */
function sheetJs(): typeof SheetJs {
  return createRequire(import.meta.url)('@e965/xlsx') as typeof SheetJs;
}

export function readWorkbook(bytes: Buffer, file: string): Sheet[] {
  const { SheetNames, Sheets } = parseWorkbook(bytes, file);
  return SheetNames.map((name) => {
    const place = `${file}, sheet ${JSON.stringify(name)}`;
    // A sheet that SheetJS could not parse is named but absent.
    const sheet = (Sheets as Partial<typeof Sheets>)[name] ?? {};
    return {
      name,
      holdsTable: () => headerOf(rowsOf(sheet, place)) !== undefined,
      table: (notices) => tableOf(sheet, place, notices),
    };
  });
}

function parseWorkbook(bytes: Buffer, file: string): SheetJs.WorkBook {
  try {
    if (bytes.toString('latin1', 0, 2) === 'PK') checkArchive(bytes, file);
    return sheetJs().read(bytes, { type: 'buffer', cellNF: true, cellHTML: false, sheetStubs: true });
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

function tableOf(sheet: SheetJs.WorkSheet, file: string, notices: string[]): TextTable {
  const rows = rowsOf(sheet, file);
  if (rows.length === 0) throw new InputError(`${file}: the sheet is empty; expected a header and rows.`);
  const header = headerOf(rows) ?? 0;
  const table = frameTable({ file }, rows.slice(0, header), rows.slice(header), notices);
  const lastLine = table.rows.at(-1)?.line ?? 0;
  const merged = sheet['!merges']?.find(({ s, e }) => e.r >= table.headerLine && s.r < lastLine);
  if (!merged) return table;
  throw new InputError(
    `${file}, line ${merged.s.r + 1}: cells ${sheetJs().utils.encode_range(merged)} are merged; expected a value in each.`,
  );
}

/** The rows that hold anything, from the first column that does. */
function rowsOf(sheet: SheetJs.WorkSheet, file: string): TextRow[] {
  const { utils } = sheetJs();
  const isDateFormat = (sheetJs().SSF as { is_date: (format: string) => boolean }).is_date;
  const filled = (Object.entries(sheet) as [string, SheetJs.CellObject][])
    .filter(([address]) => !address.startsWith('!'))
    .map(([address, cell]) => ({ ...utils.decode_cell(address), ...contentOf(cell, isDateFormat) }))
    .filter(({ text }) => text !== '');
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
    };
  });
}

/** Dates, errors and formulas without a saved result become text, so that no number is taken from them. */
function contentOf(
  { t: type, v: value, w: shown, f: formula, z: format }: SheetJs.CellObject,
  isDateFormat: (format: string) => boolean,
): { text: string; exact: boolean } {
  if (formula && (type === 'z' || value === undefined)) return { text: `=${formula}`, exact: false };
  if (type === 'e') return { text: shown ?? '#ERROR!', exact: false };
  if (type === 'z' || value === undefined) return { text: '', exact: false };
  if (type !== 'n') return { text: unguarded(String(value).trim().normalize('NFC')), exact: false };
  if (typeof format === 'string' && isDateFormat(format))
    return { text: `the date ${shown ?? ''}`, exact: false };
  return { text: String(value), exact: true };
}
