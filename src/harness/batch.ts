import type { TruthRow } from '../operating-models/truth.js';
import type { Keep } from '../scenarios/keep.js';
import { appendEstimates } from './estimate-lines.js';
import { FitCollector, type FitNumbers } from './fit-numbers.js';
import { type Incidents, IncidentTally } from './incidents.js';
import { keepNotices, keptScores } from './kept-scores.js';
import { type LoopRecord, loopRecord } from './loop-record.js';
import { decisionLines, historyLines, trajectoryLines } from './loop-tables.js';
import { drawLines, fitLine, type ReplicateTable } from './replicate-tables.js';
import type { Replicate } from './replicate.js';
import { scoresOf } from './scoring.js';
import type { Span } from './spans.js';
import { TextBuffer } from './text-buffer.js';
import { isUnassessed, truthLines, truthValues } from './truth-values.js';

/** What the summaries need from a span of replicates. */
export interface BatchNumbers extends Span, FitNumbers, Incidents {
  /** One for each replicate of a cell with management. */
  readonly loops: readonly LoopRecord[];
  /** One for each replicate of a cell that runs the truth alone. */
  readonly truths: readonly (readonly TruthRow[])[];
}

/** What a worker sends back: those numbers, and finished rows. */
export interface BatchResult extends BatchNumbers {
  readonly tables: Readonly<Record<ReplicateTable, Uint8Array<ArrayBuffer>>>;
}

export function runBatch(
  { scenario, first, count }: Span,
  run: (replicate: number) => Replicate,
  keep?: Keep,
): BatchResult {
  const tables = {
    fits: new TextBuffer(),
    estimates: new TextBuffer(),
    draws: new TextBuffer(),
    history: new TextBuffer(),
    trajectories: new TextBuffer(),
    decisions: new TextBuffer(),
    truth: new TextBuffer(),
  };
  const loops: LoopRecord[] = [];
  const truths: (readonly TruthRow[])[] = [];
  const collector = new FitCollector();
  const incidents = new IncidentTally();
  for (let replicate = first; replicate < first + count; replicate++) {
    const result = run(replicate);
    const { draws, history, fits, closedLoop } = result;
    tables.draws.append(drawLines(scenario, replicate, draws));
    if (isUnassessed(result)) {
      const rows = keptScores(truthValues(result), keep);
      tables.truth.append(truthLines(scenario, replicate, rows));
      truths.push(rows);
      const unmet = keep && history ? keepNotices(rows, keep, 'simulation') : [];
      incidents.addReplicate(scenario, replicate, { ...result, notices: [...result.notices, ...unmet] });
      continue;
    }
    if (closedLoop) {
      tables.history.append(historyLines(scenario, replicate, closedLoop));
      for (const projection of closedLoop.projections) {
        tables.trajectories.append(trajectoryLines(scenario, replicate, projection));
        tables.decisions.append(decisionLines(scenario, replicate, projection));
      }
      loops.push(loopRecord(closedLoop));
    }
    const scored = fits.map((fit) => {
      const scores = history ? keptScores(scoresOf(fit.assessment, history.truth), keep) : [];
      tables.fits.append(fitLine(scenario, replicate, fit));
      appendEstimates(tables.estimates, scenario, replicate, fit, scores);
      collector.add(fit.estimator, fit.assessment.status, scores);
      return scores;
    });
    const isWhole = fits.every(({ assessment }) => assessment.status === 'converged');
    const unmet = keep && isWhole ? keepNotices(scored.flat(), keep) : [];
    incidents.addReplicate(scenario, replicate, { ...result, notices: [...result.notices, ...unmet] });
  }
  return {
    scenario,
    first,
    count,
    tables: {
      fits: tables.fits.bytes(),
      estimates: tables.estimates.bytes(),
      draws: tables.draws.bytes(),
      history: tables.history.bytes(),
      trajectories: tables.trajectories.bytes(),
      decisions: tables.decisions.bytes(),
      truth: tables.truth.bytes(),
    },
    ...collector.numbers(),
    ...incidents.rows(),
    loops,
    truths,
  };
}
