import { InputError } from '../settings/input-error.js';
import { refuseRagged, type Separator, splitRows } from './files/split-rows.js';
import { readText } from './read-text.js';

export interface TextRow {
  /** Where the row starts in its file, counting from 1. */
  readonly line: number;
  /** As many as the header has. Padding outside quotes is removed. */
  readonly cells: readonly string[];
  /** By column: whether a workbook held the cell as a number, so that its notation is not in doubt. */
  readonly exact?: readonly boolean[];
  /** By column: the formula of a workbook's cell that holds no result, or only its writer's placeholder. */
  readonly uncalculated?: readonly (string | undefined)[];
}

/** What a header means. */
export interface Heading {
  /** As it is matched: in lower case, and without the unit if it is a known header. */
  readonly key: string;
  readonly unit?: string;
  /** By the setting `columns`. */
  readonly isIgnored?: boolean;
}

export interface SkippedRows {
  readonly lines: readonly number[];
  readonly notice: string;
}

export interface TextTable {
  readonly file: string;
  /** Absent for a sheet of a workbook. */
  readonly separator?: Separator;
  readonly header: readonly string[];
  readonly headerLine: number;
  readonly rows: readonly TextRow[];
  readonly headings?: readonly Heading[];
  /** Of a user's table: every line but the header that holds anything, and why some are not among the rows. */
  readonly lines?: readonly number[];
  readonly skipped?: readonly SkippedRows[];
}

/** A table as `formatCsv` wrote it, of any size. Users' tables are read by `readDataSet`. */
export function readTable(file: string): TextTable {
  const text = readText(file);
  if (/^[^,\n]*[;\t][^,\n]*\n/.test(text))
    throw new InputError(`${file}, line 1: expected commas between cells, as it was written.`);
  const lines = splitRows(text, ',', file);
  if (lines.length === 0) throw new InputError(`${file}: the file is empty; expected a header and rows.`);
  const [{ cells: header, line: headerLine }, ...rows] = lines;
  refuseRagged(file, rows, header.length);
  return { file, separator: ',', header, headerLine, rows };
}
