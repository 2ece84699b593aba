import { stringify } from 'csv-stringify/sync';
import { guarded } from './files/formula-guard.js';

export type CsvCell = string | number | null | undefined;

/** CSV text ending in a newline. Numbers keep every digit; null and undefined are empty; no text runs as a formula. */
export function formatCsv(header: readonly string[], rows: readonly (readonly CsvCell[])[]): string {
  const cells = rows.map((row) => row.map((cell, column) => cellText(cell, header[column])));
  return formatLines([header.map(guarded), ...cells]);
}

/** One text cell as `formatCsv` writes it: guarded and quoted where it needs to be. */
export function formatCsvCell(text: string): string {
  return formatLines([[guarded(text)]]).slice(0, -1);
}

function formatLines(lines: (readonly string[])[]): string {
  // Quotes keep a lone carriage return, and spaces at either end, from being lost on reading.
  // They also keep a spreadsheet that splits at semicolons or tabs from finding a formula inside a cell.
  return stringify(lines, { quoted_match: /^\s|\s$|\r|[;\t][=+\-@]/ });
}

function cellText(cell: CsvCell, column: string): string {
  if (typeof cell === 'number' && !Number.isFinite(cell)) {
    throw new RangeError(`Cannot write ${cell} in column "${column}": expected a finite number.`);
  }
  return typeof cell === 'string' ? guarded(cell) : String(cell ?? '');
}
