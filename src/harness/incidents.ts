import { storedMessage } from '../settings/short-text.js';
import type { Replicate } from './replicate.js';
import {
  type FailureRow,
  type NoticeRow,
  PROJECTION_FAILED,
  SIMULATION_FAILED,
  type StudyResults,
} from './study-results.js';
import { isUnassessed } from './truth-values.js';

export type Incidents = Pick<StudyResults, 'failures' | 'notices'>;

/** Counts one cell's failures and notices, which must come in order of replicate. */
export class IncidentTally {
  private readonly failures = new Map<string, FailureRow>();
  private readonly notices = new Map<string, NoticeRow>();

  add({ failures, notices }: Incidents): void {
    for (const row of failures) this.addFailure(row);
    for (const row of notices) this.addNotice(row);
  }

  addReplicate(scenario: number, replicate: number, result: Replicate): void {
    const { fits, notices, closedLoop } = result;
    const failure = { scenario, count: 1, firstReplicate: replicate };
    const note = (given: readonly string[], estimator: string, procedure?: string): void => {
      for (const notice of new Set(given))
        this.addNotice({ scenario, estimator, notice: storedMessage(notice), count: 1, procedure });
    };
    for (const notice of notices) note([notice], '');
    if (result.failure !== undefined && isUnassessed(result))
      this.addFailure({
        ...failure,
        estimator: '',
        status: SIMULATION_FAILED,
        message: storedMessage(result.failure),
      });
    for (const { estimator, assessment } of fits) {
      const { status, message = '' } = assessment;
      if (assessment.notices?.length) note(assessment.notices, estimator);
      if (status !== 'converged')
        this.addFailure({ ...failure, estimator, status, message: storedMessage(message) });
    }
    for (const projection of closedLoop?.projections ?? []) {
      const { procedure, estimator = '', failure: reason, decisions } = projection;
      const fallbacks = decisions.filter(({ fallback }) => fallback);
      const cases = reason === undefined ? fallbacks : [{ status: PROJECTION_FAILED, message: reason }];
      for (const { status, message = '' } of cases)
        this.addFailure({ ...failure, procedure, estimator, status, message: storedMessage(message) });
      note(projection.notices, estimator, procedure);
    }
  }

  rows(): Incidents {
    return { failures: inKeyOrder(this.failures), notices: inKeyOrder(this.notices) };
  }

  private addFailure(row: FailureRow): void {
    tally(this.failures, [row.procedure, row.estimator, row.status], row);
  }

  private addNotice(row: NoticeRow): void {
    tally(this.notices, [row.procedure, row.estimator, row.notice], row);
  }
}

/** Keeps the first row of each key, and counts the rest into it. */
function tally<Row extends { readonly count: number }>(
  rows: Map<string, Row>,
  parts: readonly (string | undefined)[],
  row: Row,
): void {
  const key = parts.join('\0');
  const first = rows.get(key);
  rows.set(key, first ? { ...first, count: first.count + row.count } : row);
}

export function inKeyOrder<Value>(values: ReadonlyMap<string, Value>): Value[] {
  return [...values].sort(([left], [right]) => (left < right ? -1 : 1)).map(([, value]) => value);
}
