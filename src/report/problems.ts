import { flatGroup, sum } from 'd3-array';
import type { StudyResults } from '../harness/study-results.js';
import { plural } from './format-number.js';
import { cellList } from './labels.js';

/** How many fits failed, as a sentence. */
export function failureTotal({ bias }: StudyResults): string {
  const rates = bias.filter((row) => row.statistic === 'convergence_rate');
  const attempted = sum(rates, (row) => row.n);
  const failed = sum(rates, (row) => row.nFailed);
  if (attempted === 0) return 'No fits were made.';
  if (failed === 0) return `Every fit converged (${attempted} of ${attempted}).`;
  return `${failed} of ${plural(attempted, 'fit')} failed.`;
}

export const FAILURE_COLUMNS = ['estimator', 'status', 'fits', 'in', 'first case'];

/** One row for each estimator and status, over all cells. */
export function failureRows({ failures }: StudyResults): string[][] {
  return flatGroup(
    failures,
    (row) => row.estimator,
    (row) => row.status,
  ).map(([estimator, status, rows]) => {
    const { scenario, firstReplicate, message } = rows[0];
    return [
      estimator,
      status,
      String(sum(rows, (row) => row.count)),
      cellList(rows.map((row) => row.scenario)),
      `cell ${scenario}, replicate ${firstReplicate}${message === '' ? '' : `: ${message}`}`,
    ];
  });
}

/** Each distinct notice once, with who gave it, where and how often. */
export function noticeLines({ notices }: StudyResults): string[] {
  return flatGroup(notices, (row) => row.notice).map(([notice, rows]) => {
    const sources = [...new Set(rows.map((row) => row.estimator || 'simulation'))].join(', ');
    const times = plural(
      sum(rows, (row) => row.count),
      'time',
    );
    return `${notice} (${sources}; ${cellList(rows.map((row) => row.scenario))}; ${times})`;
  });
}

/** Says what a limit left out, if anything. */
export function leftOut(total: number, limit: number, things: string, file: string): string[] {
  return total > limit
    ? [`Only the first ${limit} of ${total} ${things} are shown; ${file} has them all.`]
    : [];
}
