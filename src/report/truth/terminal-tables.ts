import type { StudyResults } from '../../harness/study-results.js';
import { TRUTH_SUMMARY_FILE } from '../../harness/summary-tables.js';
import { wrap } from '../plain-text.js';
import { leftOut } from '../problems.js';
import { textTable } from '../text-table.js';
import { cellKey, truthNote, truthTables } from './tables.js';

/** Blocks of lines, for a study that runs the truth alone. */
export function truthBlocks(results: StudyResults, width: number, cellLimit: number): string[][] {
  const tables = truthTables(results, cellLimit);
  if (tables.length === 0) return [];
  return [
    wrap(truthNote(results), width),
    cellKey(results, cellLimit).flatMap((heading) => wrap(heading, width)),
    ...tables.map(({ title, header, rows }) => [title, ...textTable(header, rows).split('\n')]),
    leftOut(results.cells.length, cellLimit, 'cells', TRUTH_SUMMARY_FILE),
  ];
}
