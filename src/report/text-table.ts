import { MISSING } from './format-number.js';
import { oneLine } from './plain-text.js';

export const COLUMN_GAP = '  ';

/** A number, perhaps with its error or a total: -1.5e-3, 95%, +12 ±3, 4/500. */
const NUMBER = /^[-+<>±]?\d+(\.\d+)?(e[-+]?\d+)?%?(\/\d+| +±.*| \(n \d+\))?$/;

/** Whether a column holds only numbers and gaps, and so is aligned to the right. */
export function isNumberColumn(rows: readonly (readonly string[])[], column: number): boolean {
  return rows.every((row) => {
    const text = (row.at(column) ?? '').trim();
    return text === '' || text === MISSING || text === 'NA' || NUMBER.test(text);
  });
}

/** One line for the header and one for each row, with no final line break. */
export function textTable(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const lines = [header, ...rows].map((row) => header.map((_, column) => oneLine(row.at(column) ?? '')));
  const columns = header.map((_, column) => {
    const width = lines.reduce((widest, line) => Math.max(widest, line[column].length), 0);
    const right = isNumberColumn(rows, column);
    return (text: string) => (right ? text.padStart(width) : text.padEnd(width));
  });
  return lines
    .map((line) =>
      columns
        .map((pad, column) => pad(line[column]))
        .join(COLUMN_GAP)
        .trimEnd(),
    )
    .join('\n');
}

/** Indents the first column under its heading, and lines up the ± signs of each column. */
export function alignErrors(rows: readonly (readonly string[])[]): string[][] {
  const tail = (text: string): number => (text.includes(' ±') ? text.length - text.indexOf(' ±') : 0);
  return rows.map((row) =>
    row.map((text, column) => {
      if (column === 0) return `  ${oneLine(text)}`;
      return text + ' '.repeat(Math.max(...rows.map((other) => tail(other[column]))) - tail(text));
    }),
  );
}
