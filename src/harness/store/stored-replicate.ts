import { join } from 'node:path';
import { CsvCursor } from '../../data/csv-cursor.js';
import { splitRows } from '../../data/files/split-rows.js';
import { PRODUCT_VERSION } from '../../version.js';
import type { ReplicateTable } from '../replicate-tables.js';
import type { Manifest } from '../study-results.js';
import type { Row } from './stored-loop.js';

/** The share by which another version's numbers may differ, since it may add them up in another order. */
const ROUNDING = 1e-6;

/** Whether a cell's stored rows for one estimator or procedure are these lines, and no others. Without a name, all its rows. */
export type Matcher = (scenario: number, name: string | undefined, lines: string) => boolean;

/** Reads one replicate's rows, from a table whose third column names an estimator or a procedure. */
export function storedReplicate(
  folder: string,
  { productVersion }: Manifest,
  table: ReplicateTable,
  replicate: number,
): Matcher {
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
  const tolerance = productVersion === PRODUCT_VERSION ? 0 : ROUNDING;
  const isSame = (stored: string, cell: string): boolean =>
    stored === cell ||
    (cell !== '' && Math.abs(Number(stored) - Number(cell)) < tolerance * Math.abs(Number(stored)));
  return (scenario, name, lines) => {
    const own = rows.filter((row) => row[0] === String(scenario) && row[2] === (name ?? row[2]));
    const replayed = splitRows(lines, ',', cursor.file);
    // A folder from an earlier version lacks the last columns.
    return (
      own.length === replayed.length &&
      own.every(
        (row, at) =>
          row.length === columns && row.every((stored, column) => isSame(stored, replayed[at].cells[column])),
      )
    );
  };
}
