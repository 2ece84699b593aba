import { findColumn, headerKey } from './columns.js';
import { plainNumber } from './files/notation.js';
import type { TextTable } from './read-table.js';
import type { ReadingSettings } from './reading-settings.js';

/** These say what a value is of, so a code such as 99 or 0 is itself there. */
const KEY_COLUMNS = ['year', 'month', 'zone', 'fleet', 'group', 'event', 'age', 'length'];

/** Whether text is one of the codes. A numeric code matches however the number is written. */
export function codeMatcher({ missingCodes = [], decimal }: ReadingSettings): (text: string) => boolean {
  const codes = [missingCodes].flat().map(String);
  const numbers = codes.map((code) => Number(plainNumber(code, 'point')));
  return (text) => {
    const value = Number(plainNumber(text, decimal ?? 'point') ?? plainNumber(text, 'comma'));
    return codes.includes(text.trim()) || numbers.some((number) => number === value);
  };
}

/** Empties the cells that hold a code for a missing value. */
export function withoutCodes(table: TextTable, settings: ReadingSettings): TextTable {
  if (settings.missingCodes === undefined) return table;
  const isCode = codeMatcher(settings);
  const keys = findColumn(table, 'value', 'cpue') === undefined ? KEY_COLUMNS : [...KEY_COLUMNS, 'index'];
  const isKey = table.header.map((_, column) => keys.includes(headerKey(table, column)));
  const rows = table.rows.map((row) => ({
    ...row,
    cells: row.cells.map((text, column) => (!isKey[column] && isCode(text) ? '' : text)),
  }));
  return { ...table, rows };
}
