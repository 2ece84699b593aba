import { greatest } from 'd3-array';
import { InputError } from '../../settings/input-error.js';
import { checkLimit, LIMITS } from '../limits.js';
import type { TextTable } from '../read-table.js';
import { checkCodePage } from './code-page.js';
import type { DecodedText } from './decode.js';
import { findHeader, HEADER_SEARCH_ROWS } from './find-header.js';
import { frameTable } from './frame-table.js';
import { type Separator, splitRows } from './split-rows.js';

const SEPARATORS: readonly Separator[] = ['\t', ';', ',', '|', ' '];

/** A user's text file as a table. Its separator is the one that sets "year" apart in the header. */
export function textTable({ text, isGuessed }: DecodedText, file: string, notices: string[]): TextTable {
  const lines = text
    .split('\n', LIMITS.lines + 2)
    .map((line) => (/^(```\w*|"?sep=."?)\s*$/.test(line) ? '' : line));
  if (lines.length > LIMITS.lines + 1)
    throw new InputError(`${file}: has more lines than the limit of ${LIMITS.lines}.`);
  if (!lines.some((line) => /[^\s,;"]/.test(line)))
    throw new InputError(`${file}: the file is empty; expected a header and rows.`);
  const { separator: found, position } = locateHeader(lines.slice(0, HEADER_SEARCH_ROWS));
  const body = [uncommented(lines[position]), ...lines.slice(position + 1)].join('\n');
  let separator = found;
  let rows = splitRows(body, separator, file, position + 1);
  if (separator === '\t' && rows.some(({ cells }) => cells.length !== rows[0].cells.length)) {
    // Columns lined up by eye have runs of tabs and spaces.
    const spaced = splitRows(body, ' ', file, position + 1);
    const width = rows[0].cells.filter((cell) => cell !== '').length;
    if (spaced.every(({ cells }) => cells.length === width)) [separator, rows] = [' ', spaced];
  }
  checkLimit(file, rows[0].cells.length, 'columns', LIMITS.columns);
  const above = lines
    .slice(0, position)
    .map((line, at) => ({ line: at + 1, cells: roughCells(line, separator) }))
    .filter(({ cells }) => cells.some((cell) => cell !== ''));
  const table = frameTable({ file, separator }, above, rows);
  if (isGuessed)
    checkCodePage(file, [{ line: table.headerLine, cells: table.header }, ...table.rows], notices);
  return table;
}

function locateHeader(lines: readonly string[]): { separator: Separator; position: number } {
  const attempts = SEPARATORS.flatMap((separator) => {
    const rows = lines.map((line) => roughCells(uncommented(line), separator));
    const header = findHeader(rows.map((cells) => (cells.length > 1 ? cells : [])));
    return header ? { separator, ...header } : [];
  });
  const best = attempts.find(({ isCertain }) => isCertain) ?? attempts.at(0);
  if (best) return best;
  // There is no year column. The likeliest header makes the clearest refusal.
  const widths = SEPARATORS.slice(0, -1).flatMap((separator) =>
    lines.map((line, position) => ({
      separator,
      position,
      width: roughCells(line, separator).filter((cell) => cell !== '').length,
    })),
  );
  const widest = greatest(widths, ({ width }) => width);
  return widest?.width ? widest : { separator: ',', position: 0 };
}

/** NumPy and ADMB files put a # before the header. */
function uncommented(line: string): string {
  return line.replace(/^#+ *(?=year\b)/i, '');
}

/** Enough to find a header among lines that may not be valid CSV. */
function roughCells(line: string, separator: Separator): string[] {
  const masked = line.replace(/"[^"]*"/g, (cell) => cell.slice(1, -1).replaceAll(separator, '_'));
  return (separator === ' ' ? masked.trim().split(/[ \t]+/) : masked.split(separator)).map((cell) =>
    cell.trim(),
  );
}
