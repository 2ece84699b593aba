import { stringify } from 'csv-stringify/sync';

export type CsvCell = string | number | null | undefined;

/** CSV text ending in a newline. Numbers keep every digit; null and undefined are empty. */
export function formatCsv(header: readonly string[], rows: readonly (readonly CsvCell[])[]): string {
  const cells = rows.map((row) => row.map((cell, column) => cellText(cell, header[column])));
  return formatLines([header, ...cells]);
}

/** One text cell as `formatCsv` writes it: quoted where it needs to be. */
export function formatCsvCell(text: string): string {
  return formatLines([[text]]).slice(0, -1);
}

function formatLines(lines: (readonly string[])[]): string {
  // Quotes keep a lone carriage return, and spaces at either end, from being lost on reading.
  return stringify(lines, { quoted_match: /^\s|\s$|\r/ });
}

function cellText(cell: CsvCell, column: string): string {
  if (typeof cell === 'number' && !Number.isFinite(cell)) {
    throw new RangeError(`Cannot write ${cell} in column "${column}": expected a finite number.`);
  }
  return String(cell ?? '');
}
