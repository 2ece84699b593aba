import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { CsvCursor } from '../../data/csv-cursor.js';
import { splitRows } from '../../data/files/split-rows.js';
import type { ReplicateTable } from '../replicate-tables.js';
import type { Row } from './stored-loop.js';

/** Whether a cell's stored rows for one estimator or procedure are these lines, and no others. */
export type Matcher = (scenario: number, name: string, lines: string) => boolean;

/** Reads one replicate's rows, from a table whose third column names an estimator or a procedure. */
export function storedReplicate(folder: string, table: ReplicateTable, replicate: number): Matcher {
  const cursor = new CsvCursor(join(folder, `${table}.csv`));
  const rows: Row[] = [];
  let columns: number;
  try {
    cursor.advance();
    columns = cursor.cells?.length ?? 0;
    while (cursor.cells) {
      if (cursor.cells[1] === String(replicate)) rows.push(cursor.cells);
      cursor.advance();
    }
  } finally {
    cursor.close();
  }
  return (scenario, name, lines) =>
    isDeepStrictEqual(
      rows.filter((row) => row[0] === String(scenario) && row[2] === name),
      // A folder from an earlier version lacks the last columns.
      splitRows(lines, ',', cursor.file).map(({ cells }) => cells.slice(0, columns)),
    );
}
