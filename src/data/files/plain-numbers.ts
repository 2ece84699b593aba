import { extent } from 'd3-array';
import { quote } from '../../settings/short-text.js';
import { cellError } from '../cells.js';
import type { TextTable } from '../read-table.js';
import { type DecimalMark, isAmbiguous, markShownBy, plainNumber } from './notation.js';

interface Cell {
  readonly line: number;
  readonly column: number;
  readonly text: string;
}

/**
 * Rewrites columns of numbers with decimal points and no thousands separators. A column's decimal mark is the
 * setting, or else the one that its numbers show, or else the one that suits the size of its other numbers, or
 * else the one that the other columns agree on.
 */
export function withPlainNumbers(
  table: TextTable,
  columns: readonly number[],
  setting: DecimalMark | undefined,
  notices: string[],
): TextTable {
  const written = columns.map((column) =>
    table.rows.flatMap(({ line, cells, exact }) =>
      exact?.[column] ? [] : { line, column, text: cells[column] },
    ),
  );
  const shown = written.map((cells) => setting ?? markOf(table, cells));
  const agreed = [...new Set(shown.filter((mark) => mark !== undefined))];
  const marks = new Map(
    written.map((cells, at) => [columns[at], shown[at] ?? unshownMark(table, columns[at], cells, agreed)]),
  );
  const reasonFor = (column: number, mark: DecimalMark): string =>
    shown[columns.indexOf(column)] || (agreed.length === 1 && agreed[0] === mark)
      ? `since the file has decimal ${mark}s`
      : 'like the other numbers of its column in size';
  let grouped: string | undefined;
  const rows = table.rows.map(({ line, cells, exact }) => ({
    line,
    cells: cells.map((text, column) => {
      const mark = marks.get(column);
      if (mark === undefined || exact?.[column]) return text;
      const plain = plainNumber(text, mark);
      if (plain === undefined && markShownBy(text) !== undefined)
        throw cellError(
          table,
          { line, column },
          `expected a decimal ${mark}, as the setting decimal says, got ${quote(text)}.`,
        );
      if (plain !== undefined && isAmbiguous(text) && !plain.includes('.'))
        grouped ??= `${table.file}, line ${line}: read ${quote(text)} as ${plain}, ${reasonFor(column, mark)}.`;
      return plain ?? text;
    }),
  }));
  if (grouped !== undefined && setting === undefined) notices.push(grouped);
  return { ...table, rows };
}

function markOf(table: TextTable, cells: readonly Cell[]): DecimalMark | undefined {
  const first = cells.find(({ text }) => markShownBy(text) !== undefined);
  if (!first) return undefined;
  const mark = markShownBy(first.text);
  const other = cells.find(({ text }) => (markShownBy(text) ?? mark) !== mark);
  if (!other) return mark;
  throw cellError(
    table,
    other,
    `${quote(other.text)} has another decimal mark than ${quote(first.text)} on line ${first.line}; expected points or commas, not both.`,
  );
}

/** A reading suits a column if it is within this factor of its other numbers. The other is 1000 times away. */
const SUITING = 10;

/** For a column whose own numbers show no mark. */
function unshownMark(
  table: TextTable,
  column: number,
  cells: readonly Cell[],
  agreed: readonly DecimalMark[],
): DecimalMark {
  const doubtful = cells.filter(({ text }) => isAmbiguous(text));
  const fallback = (): DecimalMark => (agreed.length === 1 ? agreed[0] : usualMark(table, cells));
  if (doubtful.length === 0 || table.separator === ',') return fallback();
  const certain = table.rows.flatMap(({ cells: row, exact }) =>
    (exact?.[column] ?? false) || /^\d+$/.test(row[column]) ? Number(row[column]) || [] : [],
  );
  const [least = NaN, most = NaN] = extent(certain);
  const suited = (['point', 'comma'] as const).filter((mark) =>
    doubtful.every(({ text }) => {
      const value = Number(plainNumber(text, mark));
      return value >= least / SUITING && value <= most * SUITING;
    }),
  );
  // A spreadsheet turns what it can read into numbers, so text among them is in some other notation.
  if (table.rows.some(({ exact }) => exact?.[column])) {
    if (suited.length === 1) return suited[0];
    throw ambiguityError(table, doubtful[0]);
  }
  const mark = fallback();
  if (suited.length === 1 && suited[0] !== mark) throw ambiguityError(table, doubtful[0]);
  return mark;
}

/** For a column about which the file shows nothing: a point, unless there is reason to doubt it. */
function usualMark(table: TextTable, cells: readonly Cell[]): DecimalMark {
  // Beside 987, the point of 1.234 may well separate thousands.
  const pointIsDoubtful =
    table.separator === ';' || (table.separator !== ',' && cells.some(({ text }) => /^\d{3}$/.test(text)));
  const doubtful = cells.find(({ text }) => isAmbiguous(text) && (pointIsDoubtful || text.includes(',')));
  if (!doubtful) return 'point';
  throw ambiguityError(table, doubtful);
}

function ambiguityError(table: TextTable, doubtful: Cell): Error {
  const [point, comma] = (['point', 'comma'] as const).map((mark) =>
    Number(plainNumber(doubtful.text, mark)),
  );
  return cellError(
    table,
    doubtful,
    `${quote(doubtful.text)} is ambiguous: its mark may be a decimal or a thousands separator. ` +
      `Add --set decimal=point to read ${point}, or --set decimal=comma to read ${comma}.`,
  );
}
