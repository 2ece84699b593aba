import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { group } from 'd3-array';
import { CsvCursor } from '../../data/csv-cursor.js';
import { InputError } from '../../settings/input-error.js';
import { MANIFEST_FILE } from '../manifest.js';
import { columnsOf, type ReplicateTable, tablesOf } from '../replicate-tables.js';
import { wholeRun } from '../spans.js';
import type { Manifest, StudyResults } from '../study-results.js';
import { readIncidents, summaryFiles } from '../summary-tables.js';
import type { ByteRange, Piece } from './pieces.js';

const REMEDY = 'Choose another folder with --out, or add --force to run it all again.';

/** A finished folder as a piece for each cell. */
export function finishedPieces(folder: string, manifest: Manifest, onRead: () => void): Piece[] {
  const tables = tablesOf(manifest).map(
    (table) => [table, cellRanges(folder, table, manifest, onRead)] as const,
  );
  const incidents = readIncidents(folder, manifest);
  const failures = group(incidents.failures, ({ scenario }) => scenario);
  const notices = group(incidents.notices, ({ scenario }) => scenario);
  return wholeRun(manifest.cells.length, manifest.replicates).map((span) => ({
    ...span,
    folder,
    failures: failures.get(span.scenario) ?? [],
    notices: notices.get(span.scenario) ?? [],
    ranges: Object.fromEntries(tables.map(([table, ranges]) => [table, ranges.get(span.scenario)])),
  }));
}

function cellRanges(
  folder: string,
  table: ReplicateTable,
  manifest: Manifest,
  onRead: () => void,
): Map<number, ByteRange> {
  const { cells, replicates } = manifest;
  const columns = columnsOf(table, manifest);
  const ranges = new Map<number, [number, number]>();
  const cursor = new CsvCursor(join(folder, `${table}.csv`));
  try {
    cursor.advance();
    if (String(cursor.cells) !== String(columns))
      throw cursor.error(`expected the columns ${columns.join(', ')}. ${REMEDY}`);
    let latest = 0;
    cursor.advance();
    while (cursor.cells) {
      const [scenario, replicate] = [Number(cursor.cells[0]), Number(cursor.cells[1])];
      const place = (scenario - 1) * replicates + replicate;
      const isInRun = scenario <= cells.length && replicate >= 1 && replicate <= replicates;
      if (!isInRun || place < Math.max(1, latest) || cursor.cells.length !== columns.length)
        throw cursor.error(`expected the rows as they were written. ${REMEDY}`);
      if (place > latest) onRead();
      latest = place;
      const range = ranges.get(scenario);
      if (range) range[1] = cursor.nextByte;
      else ranges.set(scenario, [cursor.byte, cursor.nextByte]);
      cursor.advance();
    }
  } finally {
    cursor.close();
  }
  return ranges;
}

/** Refuses a finished folder whose rows, read back as `results`, no longer give its own summaries. */
export function checkUnchanged(folder: string, results: StudyResults): void {
  for (const [name, content] of Object.entries(summaryFiles(results))) {
    const file = join(folder, name);
    if (name === MANIFEST_FILE || (existsSync(file) && readFileSync(file, 'utf8') === content)) continue;
    throw new InputError(
      `${folder} has changed since it was written: its rows do not give its ${name}. ${REMEDY}`,
    );
  }
}
