import { readFileSync } from 'node:fs';
import { CsvError, parse } from 'csv-parse/sync';
import { InputError, messageOf } from '../settings/input-error.js';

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
  const text = decode(readBytes(file), file);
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

const FILE_FAULTS = new Map([
  ['ENOENT', 'no such file or folder'],
  ['ENOTDIR', 'no such file or folder'],
  ['EACCES', 'permission denied'],
  ['EISDIR', 'expected a file, found a folder'],
]);

/** Runs a file system call on a path that the user gave, reporting its failure as bad input. */
export function accessing<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const fault = FILE_FAULTS.get((error as NodeJS.ErrnoException).code ?? '');
    throw new InputError(`${path}: ${fault ?? messageOf(error)}.`);
  }
}

function readBytes(file: string): Buffer {
  return accessing(file, () => readFileSync(file));
}

function decode(bytes: Buffer, file: string): string {
  const refuse = (appearance: string): never => {
    throw new InputError(`${file}: this looks like ${appearance}; expected CSV saved as UTF-8.`);
  };
  const start = bytes.toString('hex', 0, 4);
  if (start === '504b0304' || start === 'd0cf11e0') refuse('a spreadsheet workbook or an archive');
  if (/^(fffe|feff|..00..00|00..00..)/.test(start)) refuse('UTF-16 text');
  if (bytes.includes(0)) refuse('a binary file');
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes).replace(/\r\n?/g, '\n');
  } catch {
    return refuse('text in another encoding, such as a Windows code page');
  }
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
