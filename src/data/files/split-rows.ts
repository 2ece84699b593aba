import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../../settings/input-error.js';
import type { TextRow } from '../read-table.js';
import { unguarded } from './formula-guard.js';

/** A space stands for any run of spaces and tabs. */
export type Separator = ',' | ';' | '\t' | '|' | ' ';

const SPACED_CELL = /"((?:[^"]|"")*)"(?![^ \t])|[^ \t]+/g;

/** The rows that hold anything. `firstLine` is where the text starts in its file. */
export function splitRows(text: string, separator: Separator, file: string, firstLine = 1): TextRow[] {
  const rows =
    separator === ' '
      ? text.split('\n').map((line, position) => ({ line: firstLine + position, cells: spacedCells(line) }))
      : delimitedRows(text, separator, file, firstLine);
  return rows.filter(({ cells }) => cells.some((cell) => cell !== ''));
}

function spacedCells(line: string): string[] {
  return Array.from(line.matchAll(SPACED_CELL), (cell) =>
    unguarded(cell.at(1)?.replaceAll('""', '"') ?? cell[0]),
  );
}

function delimitedRows(text: string, delimiter: Separator, file: string, firstLine: number): TextRow[] {
  const rows: TextRow[] = [];
  let line = firstLine;
  try {
    parse(text, {
      delimiter,
      trim: true,
      relax_column_count: true,
      record_delimiter: '\n',
      on_record: (cells, { lines }) => {
        rows.push({ line, cells: cells.map(unguarded) });
        line = firstLine + lines;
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

export function refuseRagged(file: string, rows: readonly TextRow[], width: number, advice = ''): void {
  const ragged = rows.find(({ cells }) => cells.length !== width);
  if (!ragged) return;
  throw new InputError(
    `${file}, line ${ragged.line}: expected ${width} cells as in the header, got ${ragged.cells.length}.${advice}`,
  );
}
