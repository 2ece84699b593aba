import type { TextRow } from '../read-table.js';

const SOURCE = /^(data )?(sources?|fuentes?|fonte|kilde|quelle)\b/i;
const MARKED = /^([*†‡¹²³]|(foot)?not[ea]s?\b|n\.?b\b)/i;
const NUMBERED = /^[([]?\d[)\]] ?(?=\p{L})/u;
const YEAR = /\b(19|20)\d\d\b/g;

/** The rows of prose that end a table. A row that may hold a value is never one, nor is any above it. */
export function footnotesOf(rows: readonly TextRow[]): TextRow[] {
  const last = rows.findLastIndex((row) => !isFootnote(row));
  return last < 0 ? [] : rows.slice(last + 1);
}

function isFootnote({ cells }: TextRow): boolean {
  const [written = '', ...rest] = cells.filter((cell) => cell !== '');
  const first = written.replace(NUMBERED, '* ');
  const text = [first, ...rest].join(' ');
  if (/^\d/.test(first) || !/\p{L}{3}/u.test(text)) return false;
  // An unquoted comma splits a citation before its year.
  const others = SOURCE.test(first) ? rest.map((cell) => cell.replace(YEAR, '')) : rest;
  if (others.some((cell) => /^[^\p{L}]*\d[^\p{L}]*$|^\d/u.test(cell))) return false;
  if (SOURCE.test(first)) return true;
  // Data with the wrong separator come as one cell: a year and then a value.
  if (/\b\d{4}\W*[\s;,|:=]\s*\d/.test(text)) return false;
  return rest.length === 0 || MARKED.test(first) || /\s/.test(first);
}
