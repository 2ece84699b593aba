import { extent, max } from 'd3-array';
import { findColumn, headerKey } from './columns.js';
import { plainNumber } from './files/notation.js';
import type { Ledger } from './ledger.js';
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

/** An empty list says that every number is a value. */
export function deniesCodes({ missingCodes }: ReadingSettings): boolean {
  return Array.isArray(missingCodes) && missingCodes.length === 0;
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

/** A code lies this many times above the largest other value, or below the smallest; a towering one, far above. */
const [ABOVE, BELOW, TOWERING] = [2, 3, 5];
const FEWEST_OTHERS = 3;

/** The values of a series that are made of nines and lie far from the rest, if there are any. */
export function likelyCodes<Item extends { readonly value: number | null }>(
  series: readonly Item[],
): { found: Item[]; isTowering: boolean; finding: string; advice: string } | undefined {
  const isNines = ({ value }: Item): boolean => (value ?? 0) >= 99 && /^9+(\.9+)?$/.test(String(value));
  const nines = series.filter(isNines);
  if (nines.length === 0) return undefined;
  const others = series.filter((item) => item.value && !isNines(item));
  const [least = 0, most = 0] = extent(others, ({ value }) => value);
  const apart = nines.filter(({ value }) => value && (value > ABOVE * most || value < least / BELOW));
  const code = max(apart, ({ value }) => value);
  if (code === undefined || others.length < FEWEST_OTHERS) return undefined;
  const [from, to] = [least, most].map((value) => Number(value.toPrecision(4)));
  return {
    found: apart.filter(({ value }) => value === code),
    isTowering: code > TOWERING * most,
    finding: `${code} is far from the other values of its series, which run from ${from} to ${to}`,
    advice: `If it stands for a missing value, write NA or add --set missingCodes=${code}.`,
  };
}

/** For the older formats, whose own code is a negative number. */
export function noteLikelyCodes(
  place: string,
  series: readonly { readonly value: number | null }[],
  { notices, settings }: Ledger,
): void {
  const codes = deniesCodes(settings) ? undefined : likelyCodes(series);
  if (codes) notices.push(`${place}: ${codes.finding}, but is taken as it stands. ${codes.advice}`);
}
