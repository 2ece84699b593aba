import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../settings/input-error.js';
import { readText } from './read-text.js';

export interface TextRow {
  /** Where the row starts in its file, counting from 1. */
  readonly line: number;
  /** As many as the header has. Padding outside quotes is removed. */
  readonly cells: readonly string[];
}

export interface TextTable {
  readonly file: string;
  readonly header: readonly string[];
  readonly headerLine: number;
  readonly rows: readonly TextRow[];
}

/** The one place where a file's bytes become text cells. Rows with nothing in them are left out. */
export function readTable(file: string): TextTable {
  const text = readText(file);
  refuseOtherSeparators(text, file);
  const lines = splitRows(text, file).filter(({ cells }) => cells.some((cell) => cell !== ''));
  if (lines.length === 0) throw new InputError(`${file}: the file is empty; expected a header and rows.`);
  const [{ cells: header, line: headerLine }, ...rows] = lines;
  const ragged = rows.find(({ cells }) => cells.length !== header.length);
  if (ragged) {
    throw new InputError(
      `${file}, line ${ragged.line}: expected ${header.length} cells as in the header, got ${ragged.cells.length}.`,
    );
  }
  return { file, header, headerLine, rows };
}

function refuseOtherSeparators(text: string, file: string): void {
  const start = Math.max(0, text.search(/\S/));
  const header = text.slice(start).split('\n', 1)[0];
  const unquoted = header.replace(/"[^"]*"/g, '"').trim();
  if (unquoted.includes(',') || !/[;\t]/.test(unquoted)) return;
  throw new InputError(
    `${file}, line ${text.slice(0, start).split('\n').length}: the cells look separated by ` +
      `${unquoted.includes(';') ? 'semicolons' : 'tabs'}; expected commas, with a point for decimals.`,
  );
}

function splitRows(text: string, file: string): TextRow[] {
  const rows: TextRow[] = [];
  let line = 1;
  try {
    parse(text, {
      trim: true,
      relax_column_count: true,
      record_delimiter: '\n',
      on_record: (cells, { lines }) => {
        rows.push({ line, cells });
        line = lines + 1;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(
      `${file}, line ${line}: a quotation mark is out of place or never closed; expected quotes ` +
        'around a whole cell, with any inside it doubled.',
    );
  }
  return rows;
}
