import { flatGroup, sum } from 'd3-array';
import { POOLED } from '../harness/management-results.js';
import { type NoticeRow, PROJECTION_FAILED, type StudyResults } from '../harness/study-results.js';
import { plural } from './format-number.js';
import { cellList } from './labels.js';

/** How many fits failed, and with management how many projections and decisions, in sentences. */
export function failureTotal(results: StudyResults): string {
  const { manifest, bias, failures, management } = results;
  if (results.truth) return simulationTotal(results);
  if (!management) return fitTotal(results);
  const runs = management.performance.filter(({ scenario }) => scenario !== POOLED);
  const projections =
    manifest.replicates * new Set(runs.map((row) => `${row.scenario} ${row.procedure}`)).size;
  const inLoop = failures.filter(({ procedure }) => procedure !== undefined);
  const failed = sum(inLoop, ({ status, count }) => (status === PROJECTION_FAILED ? count : 0));
  const fallbacks = sum(inLoop, ({ count }) => count) - failed;
  return [
    `${failed === 0 ? 'None' : failed} of ${plural(projections, 'projection')} failed.`,
    `${fallbacks === 0 ? 'No decision' : plural(fallbacks, 'decision')} fell back.`,
    ...(bias.length > 0 ? [`On the history alone, ${fitTotal(results).replace('Every', 'every')}`] : []),
  ].join(' ');
}

function simulationTotal({ manifest, cells, failures }: StudyResults): string {
  const failed = sum(failures, ({ count }) => count);
  return `${failed === 0 ? 'None' : failed} of ${plural(cells.length * manifest.replicates, 'simulation')} failed.`;
}

function fitTotal({ bias }: StudyResults): string {
  const rates = bias.filter((row) => row.statistic === 'convergence_rate');
  const attempted = sum(rates, (row) => row.n);
  const failed = sum(rates, (row) => row.nFailed);
  if (attempted === 0) return 'No fits were made.';
  if (failed === 0) return `Every fit converged (${attempted} of ${attempted}).`;
  return `${failed} of ${plural(attempted, 'fit')} failed.`;
}

export function failureColumns({ management, truth }: StudyResults): string[] {
  if (truth) return ['status', 'count', 'in', 'first case'];
  return management
    ? ['procedure', 'status', 'count', 'in', 'first case']
    : ['estimator', 'status', 'fits', 'in', 'first case'];
}

/** One row for each estimator or procedure and status, over all cells. Failed projections come first. */
export function failureRows({ failures, management, truth }: StudyResults): string[][] {
  return flatGroup(
    failures.toSorted(
      (a, b) => Number(b.status === PROJECTION_FAILED) - Number(a.status === PROJECTION_FAILED),
    ),
    ({ procedure, estimator }) => procedure ?? (management ? `(${estimator}, history)` : estimator),
    (row) => row.status,
  ).map(([name, status, rows]) => {
    const { scenario, firstReplicate, message } = rows[0];
    return [
      ...(truth ? [] : [name]),
      status,
      String(sum(rows, (row) => row.count)),
      cellList(rows.map((row) => row.scenario)),
      `cell ${scenario}, replicate ${firstReplicate}${message === '' ? '' : `: ${message}`}`,
    ];
  });
}

/** Each distinct notice once, with who gave it, where and how often. Those of fits to the history come last. */
export function noticeLines({ notices }: StudyResults): string[] {
  const isOfFit = ({ estimator, procedure }: NoticeRow): number => Number(estimator !== '' && !procedure);
  return flatGroup(
    notices.toSorted((a, b) => isOfFit(a) - isOfFit(b)),
    (row) => row.notice,
  ).map(([notice, rows]) => {
    const sources = [...new Set(rows.map((row) => row.procedure ?? (row.estimator || 'simulation')))].join(
      ', ',
    );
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
