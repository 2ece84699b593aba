import { distance } from 'fastest-levenshtein';
import { InputError } from '../settings/input-error.js';
import { quoted } from '../settings/short-text.js';
import { cellError, isMissing } from './cells.js';
import type { TextTable } from './read-table.js';
import type { Reading } from './table-form.js';

export const OCCASION_COLUMNS = ['year', 'month', 'zone'];

/** Whether a column is headed as free text, which no table reads. */
export function holdsRemarks(table: TextTable, column: number): boolean {
  return /^(notes?|comments?|remarks?|sources?)$/.test(headerKey(table, column));
}

/** A header as it is matched: letter case, padding and a unit do not count. */
export function headerKey(table: TextTable, column: number): string {
  return table.headings?.[column].key ?? table.header[column].trim().toLowerCase();
}

/** The position of the first of these headers that the table has. */
export function findColumn(table: TextTable, ...names: string[]): number | undefined {
  return names
    .map((name) => table.header.findIndex((_, column) => headerKey(table, column) === name))
    .find((column) => column >= 0);
}

export function requireColumn(table: TextTable, name: string): number {
  const column = findColumn(table, name);
  if (column !== undefined) return column;
  throw headerError(table, `expected a column "${name}"; found ${quoted(table.header)}.`);
}

/** Every column but year, month, zone, those given, the ignored and the blank. */
export function otherColumns(table: TextTable, taken: readonly (number | undefined)[]): number[] {
  return [...table.header.keys()].filter((column) => {
    const key = headerKey(table, column);
    if (taken.includes(column) || OCCASION_COLUMNS.includes(key)) return false;
    return !table.headings?.[column].isIgnored && !isBlank(table, column);
  });
}

/** Whether a column has neither header nor values. */
export function isBlank(table: TextTable, column: number): boolean {
  return table.header[column].trim() === '' && filledCells(table, column).length === 0;
}

export function filledCells(table: TextTable, column: number): string[] {
  return table.rows.map(({ cells }) => cells[column]).filter((text) => !isMissing(text));
}

/** The column of names, or the name for the whole table when no row gives one. */
export function nameSource({ table, form }: Reading, column: number | undefined): number | string {
  return column !== undefined && filledCells(table, column).length > 0 ? column : form.name.unnamed;
}

/** Refuses a table that has no rows, or one header twice. */
export function checkHeader(table: TextTable): void {
  const seen = new Set<string>();
  for (const column of table.header.keys()) {
    const key = headerKey(table, column);
    if (key !== '' && seen.has(key)) throw columnError(table, column, 'appears twice; expected it once.');
    seen.add(key);
  }
  if (table.rows.length === 0) throw headerError(table, 'expected rows of data below the header.');
}

/** The known header that this one is a slip away from: a letter wrong, letters swapped, or a plural. */
export function misspeltFrom(key: string, known: readonly string[]): string | undefined {
  const letters = (word: string): string => word.split('').sort().join('');
  return known.find(
    (name) =>
      name.length > 3 && (distance(key, name) === 1 || letters(key) === letters(name) || key === `${name}es`),
  );
}

export function headerError(table: TextTable, reason: string): InputError {
  return new InputError(`${table.file}, line ${table.headerLine}: ${reason}`);
}

export function columnError(table: TextTable, column: number, reason: string): InputError {
  return cellError(table, { line: table.headerLine, column }, reason);
}
