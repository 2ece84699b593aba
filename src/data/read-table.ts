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
}

export interface TextTable {
  readonly file: string;
  /** Absent for a sheet of a workbook. */
  readonly separator?: Separator;
  readonly header: readonly string[];
  readonly headerLine: number;
  readonly rows: readonly TextRow[];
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
