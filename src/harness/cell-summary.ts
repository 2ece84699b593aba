import { BiasAccumulator } from '../statistics/bias-accumulator.js';
import type { BatchResult } from './batch.js';
import type { FailureRow, NoticeRow, StudyResults } from './study-results.js';

export type Summaries = Pick<StudyResults, 'bias' | 'failures' | 'notices'>;

/** Gathers one cell's batches, which must come in order of replicate. */
export class CellSummary {
  private readonly accumulators = new Map<string, BiasAccumulator>();
  private readonly failures = new Map<string, FailureRow>();
  private readonly notices = new Map<string, NoticeRow>();

  constructor(private readonly scenario: number) {}

  add({ outcomes, values, notices, loops }: BatchResult): void {
    const { scenario } = this;
    let offset = 0;
    for (const { replicate, estimator, status, message = '', targets } of outcomes) {
      const accumulator = this.accumulators.get(estimator) ?? new BiasAccumulator(scenario, estimator);
      this.accumulators.set(estimator, accumulator);
      if (targets) {
        accumulator.addConverged(targets, values.subarray(offset, (offset += 3 * targets.length)));
        continue;
      }
      accumulator.addFailed();
      tally(this.failures, ['', estimator, status], {
        scenario,
        estimator,
        status,
        count: 1,
        firstReplicate: replicate,
        message,
      });
    }
    for (const { estimator, notice } of notices)
      tally(this.notices, ['', estimator, notice], { scenario, estimator, notice, count: 1 });
    for (const loop of loops) {
      for (const row of loop.failures) tally(this.failures, [row.procedure, row.estimator, row.status], row);
      for (const row of loop.notices) tally(this.notices, [row.procedure, row.estimator, row.notice], row);
    }
  }

  finish(): Summaries {
    return {
      bias: inKeyOrder(this.accumulators).flatMap((accumulator) => accumulator.rows()),
      failures: inKeyOrder(this.failures),
      notices: inKeyOrder(this.notices),
    };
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
  rows.set(key, first ? { ...first, count: first.count + 1 } : row);
}

function inKeyOrder<Value>(values: ReadonlyMap<string, Value>): Value[] {
  return [...values].sort(([left], [right]) => (left < right ? -1 : 1)).map(([, value]) => value);
}
