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
 * setting, or else the one that its numbers show, or else the one that the other columns agree on.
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
    written.map((cells, at) => [
      columns[at],
      shown[at] ?? (agreed.length === 1 ? agreed[0] : usualMark(table, cells)),
    ]),
  );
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
          `expected a decimal ${mark}, as the setting decimal says, got "${text}".`,
        );
      if (plain !== undefined && isAmbiguous(text) && !plain.includes('.'))
        grouped ??= `${table.file}, line ${line}: read "${text}" as ${plain}, since the file has decimal ${mark}s.`;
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
    `"${other.text}" has another decimal mark than "${first.text}" on line ${first.line}; expected points or commas, not both.`,
  );
}

/** For a column about which the file shows nothing: a point, unless there is reason to doubt it. */
function usualMark(table: TextTable, cells: readonly Cell[]): DecimalMark {
  // Beside 987, the point of 1.234 may well separate thousands.
  const pointIsDoubtful =
    table.separator === ';' || (table.separator !== ',' && cells.some(({ text }) => /^\d{3}$/.test(text)));
  const doubtful = cells.find(({ text }) => isAmbiguous(text) && (pointIsDoubtful || text.includes(',')));
  if (!doubtful) return 'point';
  const [point, comma] = (['point', 'comma'] as const).map((mark) =>
    Number(plainNumber(doubtful.text, mark)),
  );
  throw cellError(
    table,
    doubtful,
    `"${doubtful.text}" is ambiguous: its mark may be a decimal or a thousands separator. ` +
      `Add --set decimal=point to read ${point}, or --set decimal=comma to read ${comma}.`,
  );
}
