import type { StudyResults } from '../../harness/study-results.js';
import { wrap } from '../plain-text.js';
import { leftOut } from '../problems.js';
import { alignErrors, textTable } from '../text-table.js';
import { MAIN_NOTE, mainTable } from './tables.js';
import { poolCaveat, viewsOf, windowLabel } from './views.js';

const VIEW_LIMIT = 8;
const WINDOW_LIMIT = 4;

/** Blocks of lines: the pool or first cell by window, and each other cell that stands apart in its longest. */
export function performanceBlocks(results: StudyResults, width: number): string[][] {
  const views = viewsOf(results);
  const apart = views.filter(({ isInPool }) => !isInPool);
  if (apart.length === 0) return [];
  const tables = apart.slice(0, VIEW_LIMIT).flatMap((view, i) =>
    view.windows.slice(0, i === 0 ? WINDOW_LIMIT : 1).map((window) => {
      const { header, rows } = mainTable(view, window);
      return [
        ...wrap([view.heading, windowLabel(window)].filter(Boolean).join(', '), width),
        ...textTable([`  ${header[0]}`, ...header.slice(1)], alignErrors(rows)).split('\n'),
      ];
    }),
  );
  const notes = [
    MAIN_NOTE,
    ...poolCaveat(results, views),
    ...leftOut(apart.length, VIEW_LIMIT, 'sets of results', 'performance.csv'),
  ];
  return [...tables, wrap(notes.join(' '), width)];
}
