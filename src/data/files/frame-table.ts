import { InputError } from '../../settings/input-error.js';
import { abridged, quoted } from '../../settings/short-text.js';
import type { SkippedRows, TextRow, TextTable } from '../read-table.js';
import { looksLikeYear, yearColumnOf } from './find-header.js';
import { footnotesOf } from './footnotes.js';
import { looksNumeric } from './notation.js';
import { refuseRagged, type Separator } from './split-rows.js';

/** What R and pandas call their row names, when written and when read back. */
const ROW_NAMES = /^(|X|\.\.\.1|Unnamed: 0|row\.?names)$/i;
const TOTAL = /^((grand )?totals?|sum):?$/i;

const RAGGED_ADVICE: Partial<Record<Separator, string>> = {
  ',': ' In a comma-separated file, a number or name that holds a comma needs quotes.',
  ' ': ' In a space-separated file, a missing value needs NA and a name that holds a space needs quotes.',
};

/** Cuts away what surrounds a table's data: titles, comments, footnotes and a closing total. */
export function frameTable(
  source: Pick<TextTable, 'file' | 'separator'>,
  above: readonly TextRow[],
  [{ cells: header, line: headerLine }, ...below]: readonly TextRow[],
): TextTable {
  const whole = { ...source, header, headerLine, rows: below };
  const year = yearColumnOf(header);
  if (year < 0) {
    throw new InputError(
      `${source.file}, line ${headerLine}: expected a column "year"; found ${quoted(header)}.`,
    );
  }
  const skipped = titlesOf(whole, above, year);
  const lines = [...above, ...below].map(({ line }) => line);
  const table = squared({ ...whole, rows: withoutRemarks(whole, year, skipped), lines, skipped }, year);
  refuseUnitsRow(table);
  return table;
}

function titlesOf({ file, headerLine }: TextTable, above: readonly TextRow[], year: number): SkippedRows[] {
  if (above.length === 0) return [];
  const data = above.find(({ cells }) => looksLikeYear(cells[year]) && cells.filter(looksNumeric).length > 1);
  if (data) {
    throw new InputError(
      `${file}, line ${data.line}: looks like data, but is above the header on line ${headerLine}; expected the header first.`,
    );
  }
  const start = above[0].cells.filter((cell) => cell !== '').join(' ');
  const notice = `${file}: skipped the title above line ${headerLine}, which starts ${quoted([start.slice(0, 60)])}.`;
  return [{ lines: above.map(({ line }) => line), notice }];
}

function withoutRemarks({ file, rows }: TextTable, year: number, skipped: SkippedRows[]): TextRow[] {
  const isComment = ({ cells }: TextRow): boolean =>
    cells[0].startsWith('#') &&
    (year === 0 ? !/^#[A-Z/0]+[!?]?$|^#{3,}$/.test(cells[0]) : cells.slice(1).join('') === '');
  const comments = rows.filter(isComment).map(({ line }) => line);
  if (comments.length > 0)
    skipped.push({ lines: comments, notice: `${file}: skipped comments (line ${abridged(comments)}).` });
  const uncommented = rows.filter((row) => !isComment(row));
  const footnotes = footnotesOf(uncommented);
  if (footnotes.length > 0) {
    const texts = footnotes.map(({ cells }) => cells.filter((cell) => cell !== '').join(' '));
    const notice = `${file}: skipped the notes from line ${footnotes[0].line}: ${quoted(texts)}.`;
    skipped.push({ lines: footnotes.map(({ line }) => line), notice });
  }
  const kept = uncommented.slice(0, uncommented.length - footnotes.length);
  const last = kept.at(-1);
  if (!last || looksLikeYear(last.cells[year]) || !last.cells.some((cell) => TOTAL.test(cell))) return kept;
  skipped.push({ lines: [last.line], notice: `${file}, line ${last.line}: skipped the row of totals.` });
  return kept.slice(0, -1);
}

/** Header and rows may differ in width only in a way that every row shares and that has one explanation. */
function squared(table: TextTable, year: number): TextTable {
  const { file, header, rows, separator } = table;
  const width = rows.at(0)?.cells.length ?? header.length;
  if (width !== header.length && rows.every(({ cells }) => cells.length === width)) {
    const isBlankFrom = (start: number, cells: readonly string[]): boolean =>
      cells.slice(start).join('') === '';
    const isCalendar = (column: number): boolean =>
      rows.every(({ cells }) => /^(1[6-9]|2\d)\d\d$/.test(cells[column]));
    const repeatsYear = rows.every(({ cells }) => cells[0] === cells[year + 1]);
    if (
      width === header.length + 1 &&
      isCalendar(year + 1) &&
      (!isCalendar(year) || repeatsYear) &&
      namesRows(table)
    )
      return { ...table, header: ['', ...header] };
    if (width < header.length && isBlankFrom(width, header))
      return { ...table, header: header.slice(0, width) };
    if (
      width > header.length &&
      header.at(-1) !== '' &&
      rows.every(({ cells }) => isBlankFrom(header.length, cells))
    )
      return { ...table, rows: rows.map((row) => ({ ...row, cells: row.cells.slice(0, header.length) })) };
  }
  refuseRagged(file, rows, header.length, separator && RAGGED_ADVICE[separator]);
  return table;
}

function namesRows({ rows }: TextTable): boolean {
  const names = rows.map(({ cells }) => cells[0]);
  return (
    names.length > 0 && new Set(names).size === names.length && names.every((name) => /^\d+$/.test(name))
  );
}

export function withoutRowNames(table: TextTable, notices: string[]): TextTable {
  const { file, header, rows } = table;
  if (!ROW_NAMES.test(header[0]) || !namesRows(table)) return table;
  // A fleet could be called X, so under that header the numbers must count the rows.
  if (/^x$/i.test(header[0]) && rows.some(({ cells }) => Number(cells[0]) > rows.length)) return table;
  notices.push(`${file}: ignored the first column, which holds row names.`);
  return {
    ...table,
    header: header.slice(1),
    rows: rows.map(({ line, cells, exact, uncalculated }) => ({
      line,
      cells: cells.slice(1),
      exact: exact?.slice(1),
      uncalculated: uncalculated?.slice(1),
    })),
  };
}

/** Skipping it could add kilograms to tonnes. */
function refuseUnitsRow({ file, rows }: TextTable): void {
  if (rows.length < 2 || rows[0].cells.some((cell) => /^[+-]?\d/.test(cell))) return;
  throw new InputError(
    `${file}, line ${rows[0].line}: ${quoted(rows[0].cells.filter((cell) => cell !== ''))} looks like a row of units or a ` +
      'second header; expected data. Remove the row, and give any unit in a "unit" column.',
  );
}
