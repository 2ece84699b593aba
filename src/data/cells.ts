import { InputError } from '../settings/input-error.js';
import { quote, quoted } from '../settings/short-text.js';
import { LIMITS } from './limits.js';
import type { TextRow, TextTable } from './read-table.js';

/** What a cell may hold. `parse` gives undefined for anything else. */
export interface CellKind<Value> {
  readonly expected: string;
  readonly parse: (text: string) => Value | undefined;
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export function isMissing(text: string): boolean {
  return text.trim() === '' || text === 'NA';
}

export function isNumber(text: string): boolean {
  return DECIMAL.test(text.trim());
}

export const AMOUNT: CellKind<number> = {
  expected: 'a number of at least 0',
  parse: (text) => {
    const value = isNumber(text) ? Number(text) : NaN;
    // abs turns "-0" into 0.
    return Number.isFinite(value) && value >= 0 ? Math.abs(value) : undefined;
  },
};

export function wholeNumber(noun: string, least: number, most: number): CellKind<number> {
  return {
    expected: `${noun}, a whole number from ${least} to ${most}`,
    parse: (text) => {
      const value = AMOUNT.parse(text.replace(/,0{1,2}$/, '')) ?? NaN;
      return Number.isInteger(value) && value >= least && value <= most ? value : undefined;
    },
  };
}

export const YEAR = wholeNumber('a year', 0, 9999);
export const MONTH = wholeNumber('a month', 1, 12);
export const NAME: CellKind<string> = {
  expected: `a name of at most ${LIMITS.nameLength} characters`,
  parse: (text) => (text.length > LIMITS.nameLength ? undefined : text),
};
export const AGE = wholeNumber('an age', 0, LIMITS.age);

/** An age, length or width. None runs to thousands, so a comma in it is a decimal mark. */
export function measure(noun: string): CellKind<number> {
  return { expected: `${noun}, ${AMOUNT.expected}`, parse: (text) => AMOUNT.parse(text.replace(',', '.')) };
}

/** An age or length, written like `10`, `10+`, `age_10`, `L10` or, as R saves headers, `X10`. */
export function classKind({ column, whole }: { column: string; whole: boolean }): CellKind<number> {
  const prefix = new RegExp(`^(${column}|${column[0]}|x)[ _]?(?=\\d)`, 'i');
  const { expected, parse } = whole ? AGE : measure(`${column === 'age' ? 'an' : 'a'} ${column}`);
  return { expected, parse: (text) => parse(text.trim().replace(prefix, '').replace(/\+$/, '')) };
}

export function oneOf(choices: readonly string[]): CellKind<string> {
  return {
    expected: `one of ${quoted(choices)}`,
    parse: (text) => choices.find((choice) => choice === text.trim().toLowerCase()),
  };
}

/** Undefined when the table has no such column or the cell is missing. */
export function optionalCell<Value>(
  table: TextTable,
  row: TextRow,
  column: number | undefined,
  kind: CellKind<Value>,
): Value | undefined {
  if (column === undefined || isMissing(row.cells[column])) return undefined;
  return requiredCell(table, row, column, kind);
}

export function requiredCell<Value>(
  table: TextTable,
  row: TextRow,
  column: number,
  kind: CellKind<Value>,
): Value {
  const text = row.cells[column];
  const value = isMissing(text) ? undefined : kind.parse(text);
  if (value !== undefined) return value;
  const given = isMissing(text) ? `a missing value (${text.trim() || 'empty'})` : quote(text);
  const hint = kind === (AMOUNT as CellKind<unknown>) && !isMissing(text) ? codeHint(text) : '';
  throw cellError(table, { line: row.line, column }, `expected ${kind.expected}, got ${given}.${hint}`);
}

function codeHint(text: string): string {
  if (/\p{Nd}/u.test(text.replace(/\d/g, ''))) return ' Type it in the plain digits 0 to 9.';
  if (!isNumber(text) && /\d/.test(text) && !text.startsWith('#')) return '';
  const setting = isNumber(text) ? `missingCodes=${Number(text)}` : `'missingCodes=${quote(text)}'`;
  return ` If it stands for a missing value, write NA or add --set ${setting}.`;
}

export function cellError(
  table: TextTable,
  cell: { line: number; column: number },
  reason: string,
): InputError {
  return new InputError(
    `${table.file}, line ${cell.line}, column ${columnLabel(table, cell.column)}: ${reason}`,
  );
}

/** The header in quotes, or the position of a column that has none. */
export function columnLabel(table: TextTable, column: number): string {
  return table.header[column] === '' ? String(column + 1) : quote(table.header[column]);
}
