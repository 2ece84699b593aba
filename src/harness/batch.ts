import type { Target } from '../statistics/bias-accumulator.js';
import { type LoopRecord, loopRecord } from './loop-record.js';
import { decisionLines, historyLines, trajectoryLines } from './loop-tables.js';
import { drawLines, estimateLines, fitLine, type ReplicateTable } from './replicate-tables.js';
import type { Replicate } from './replicate.js';
import { type Score, scoresOf } from './scoring.js';

/** Consecutive replicates of one cell. */
export interface Batch {
  readonly scenario: number;
  readonly first: number;
  readonly count: number;
}

export interface FitOutcome {
  readonly replicate: number;
  readonly estimator: string;
  readonly status: string;
  readonly message?: string;
  /** What a converged fit estimated. Fits that estimate the same things share one array. */
  readonly targets?: readonly Target[];
}

/** What a worker sends back: finished rows, and the numbers that the summaries need. */
export interface BatchResult extends Batch {
  readonly tables: Readonly<Record<ReplicateTable, Uint8Array<ArrayBuffer>>>;
  readonly outcomes: readonly FitOutcome[];
  /** Truth, estimate and se of each converged fit's targets in turn. NaN marks one that is absent. */
  readonly values: Float64Array<ArrayBuffer>;
  readonly notices: readonly { readonly estimator: string; readonly notice: string }[];
  /** One for each replicate of a cell with management. */
  readonly loops: readonly LoopRecord[];
  readonly milliseconds: number;
}

export function runBatch(batch: Batch, run: (replicate: number) => Replicate): BatchResult {
  const began = performance.now();
  const { scenario, first, count } = batch;
  const tables = {
    fits: new TextBuffer(),
    estimates: new TextBuffer(),
    draws: new TextBuffer(),
    history: new TextBuffer(),
    trajectories: new TextBuffer(),
    decisions: new TextBuffer(),
  };
  const loops: LoopRecord[] = [];
  const outcomes: FitOutcome[] = [];
  const values: number[] = [];
  const notices: BatchResult['notices'][number][] = [];
  const latestTargets = new Map<string, readonly Target[]>();
  for (let replicate = first; replicate < first + count; replicate++) {
    const { draws, history, fits, notices: simulationNotices, closedLoop } = run(replicate);
    tables.draws.append(drawLines(scenario, replicate, draws));
    for (const notice of simulationNotices) notices.push({ estimator: '', notice });
    if (closedLoop) {
      tables.history.append(historyLines(scenario, replicate, closedLoop));
      for (const projection of closedLoop.projections) {
        tables.trajectories.append(trajectoryLines(scenario, replicate, projection));
        tables.decisions.append(decisionLines(scenario, replicate, projection));
      }
      loops.push(loopRecord(scenario, replicate, closedLoop));
    }
    for (const fit of fits) {
      const { estimator, assessment } = fit;
      const { status, message } = assessment;
      const scores = history ? scoresOf(assessment, history.truth) : [];
      tables.fits.append(fitLine(scenario, replicate, fit));
      tables.estimates.append(estimateLines(scenario, replicate, fit, scores));
      for (const notice of new Set(assessment.notices)) notices.push({ estimator, notice });
      if (status !== 'converged') {
        outcomes.push({ replicate, estimator, status, message });
        continue;
      }
      const targets = targetsOf(scores, latestTargets.get(estimator));
      latestTargets.set(estimator, targets);
      outcomes.push({ replicate, estimator, status, targets });
      for (const { truth, estimate, se } of scores) values.push(truth ?? NaN, estimate, se ?? NaN);
    }
  }
  return {
    ...batch,
    tables: {
      fits: tables.fits.bytes(),
      estimates: tables.estimates.bytes(),
      draws: tables.draws.bytes(),
      history: tables.history.bytes(),
      trajectories: tables.trajectories.bytes(),
      decisions: tables.decisions.bytes(),
    },
    outcomes,
    values: new Float64Array(values),
    notices,
    loops,
    milliseconds: performance.now() - began,
  };
}

function targetsOf(scores: readonly Score[], known: readonly Target[] | undefined): readonly Target[] {
  const isSame =
    known?.length === scores.length &&
    known.every(
      ({ quantity, year }, position) =>
        scores[position].quantity === quantity && scores[position].year === year,
    );
  return isSame ? known : scores.map(({ quantity, year }) => ({ quantity, year }));
}

/** Encodes text as it comes, so that no long chain of strings outlives the young generation. */
class TextBuffer {
  private buffer = Buffer.allocUnsafeSlow(1024);
  private length = 0;

  append(text: string): void {
    const most = this.length + 3 * text.length;
    if (most > this.buffer.length) {
      const larger = Buffer.allocUnsafeSlow(4 * most);
      this.buffer.copy(larger, 0, 0, this.length);
      this.buffer = larger;
    }
    this.length += this.buffer.write(text, this.length);
  }

  bytes(): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.buffer.buffer, 0, this.length);
  }
}
