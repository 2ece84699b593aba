import type { StudyResults } from '../harness/study-results.js';
import {
  HEADLINE_NOTE,
  headlineTables,
  LEADING_COLUMNS,
  QUANTITY_COLUMNS,
  type HeadlineTable,
} from './headline.js';
import { studySize } from './labels.js';
import { longFallbacks } from './management/long-fallbacks.js';
import { performanceBlocks } from './management/terminal-tables.js';
import { shorten, wrap } from './plain-text.js';
import { failureColumns, failureRows, failureTotal, leftOut, noticeLines } from './problems.js';
import { alignErrors, COLUMN_GAP, textTable } from './text-table.js';
import { truthBlocks } from './truth/terminal-tables.js';

const WIDTH = 110;
const CELL_LIMIT = 24;
const FAILURE_LIMIT = 24;
const NOTICE_LIMIT = 8;

/** The performance or else the headline errors, then the failures and notices of a study, with no final line break. */
export function terminalSummary(results: StudyResults): string {
  const tables = results.management ? [] : headlineTables(results, CELL_LIMIT);
  const blocks = [
    wrap(`${results.manifest.name}: ${studySize(results)}`, WIDTH),
    ...performanceBlocks(results, WIDTH),
    ...truthBlocks(results, WIDTH, CELL_LIMIT),
    tables.some((table) => table.quantities.length > 0) ? wrap(HEADLINE_NOTE, WIDTH) : [],
    ...tables.map(headlineLines),
    tables.length > 0 ? leftOut(results.cells.length, CELL_LIMIT, 'cells', 'bias.csv') : [],
    failureBlock(results),
    noticeBlock(results),
  ];
  return blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

function headlineLines({ quantities, cells }: HeadlineTable): string[] {
  const header = [...LEADING_COLUMNS, ...quantities.flatMap(() => QUANTITY_COLUMNS)];
  const rows = alignErrors(cells.flatMap((cell) => cell.rows));
  const [headerLine, ...rowLines] = textTable(header, rows).split('\n');
  return [
    ...(quantities.length > 0 ? [quantityLine(quantities, header, rows)] : []),
    headerLine,
    ...cells.flatMap(({ heading, rows: { length } }) => [
      ...(heading === '' ? [] : wrap(heading, WIDTH)),
      ...rowLines.splice(0, length),
    ]),
  ];
}

/** Each quantity's name on a rule that spans its columns. */
function quantityLine(
  quantities: readonly string[],
  header: readonly string[],
  rows: readonly string[][],
): string {
  const widths = header.map((name, column) =>
    Math.max(name.length, ...rows.map((row) => row[column].length)),
  );
  const span = (count: number): number =>
    widths.splice(0, count).reduce((total, width) => total + COLUMN_GAP.length + width);
  const margin = ' '.repeat(span(LEADING_COLUMNS.length));
  const rules = quantities.map((quantity) => {
    const width = span(QUANTITY_COLUMNS.length);
    const name = ` ${shorten(quantity, width - 2)} `;
    return name.padStart(Math.floor((width + name.length) / 2), '-').padEnd(width, '-');
  });
  return [margin, ...rules].join(COLUMN_GAP);
}

function failureBlock(results: StudyResults): string[] {
  const rows = failureRows(results);
  const table =
    rows.length > 0 ? textTable(failureColumns(results), rows.slice(0, FAILURE_LIMIT)).split('\n') : [];
  return [
    ...wrap([failureTotal(results), ...longFallbacks(results)].join(' '), WIDTH),
    ...table.flatMap((line) => overLines(`  ${line}`)),
    ...leftOut(rows.length, FAILURE_LIMIT, 'kinds of failure', 'failures.csv'),
  ];
}

/** A row whose end is a reason, which runs on to one more line. */
function overLines(row: string): string[] {
  const space = row.lastIndexOf(' ', WIDTH);
  if (row.length <= WIDTH || space < WIDTH / 2) return [shorten(row, WIDTH)];
  return [row.slice(0, space).trimEnd(), shorten(`      ${row.slice(space + 1)}`, WIDTH)];
}

function noticeBlock(results: StudyResults): string[] {
  const notices = noticeLines(results);
  return [
    ...notices.slice(0, NOTICE_LIMIT).flatMap((notice) => wrap(`Notice: ${notice}`, WIDTH - 2).join('\n  ')),
    ...leftOut(notices.length, NOTICE_LIMIT, 'notices', 'notices.csv'),
  ];
}
