import { sum } from 'd3-array';
import type { Study } from '../scenarios/load-study.js';
import type { Measure } from '../scenarios/measure.js';
import type { Summary } from '../statistics/monte-carlo.js';
import type { BatchNumbers } from './batch.js';
import { CellSummary } from './cell-summary.js';
import type { ColumnFile } from './column-file.js';
import { LoopSummary } from './loop-summary.js';
import { hasManagement, hasTruthAlone } from './manifest.js';
import { PieceReader } from './store/piece-reader.js';
import type { Pieces } from './store/pieces.js';
import type { Manifest, StudyResults } from './study-results.js';
import { TruthSummary } from './truth-summary.js';

/** How far to summarise each cell, and whether that is the end of the run. */
export interface Goal {
  readonly replicates: number;
  readonly isFinal: boolean;
}

/** Summarises each cell in order of replicate, reading back from disk whatever did not come in its turn. */
export class StudySummary {
  private readonly cells: CellSummary[];
  private readonly loops: LoopSummary;
  private readonly truth: TruthSummary;
  private readonly readers = new Map<number, PieceReader>();

  constructor(
    private readonly study: Study,
    private readonly pieces: Pieces,
    scratch: ColumnFile,
    /** Called now and then during long reads. */
    private readonly onRead: () => void,
  ) {
    this.cells = study.cells.map(({ number }) => new CellSummary(number, scratch));
    this.loops = new LoopSummary(scratch);
    this.truth = new TruthSummary(study.cells.length, scratch);
  }

  /** Takes a batch that has just been stored. */
  offer(batch: BatchNumbers, goal: Goal): void {
    if (batch.first === this.cells[batch.scenario - 1].count + 1) this.add(batch, goal);
    this.catchUp(batch.scenario, goal);
  }

  /** Reads the cell's stored replicates, as far as the goal or the first gap. */
  catchUp(scenario: number, goal: Goal): void {
    const cell = this.cells[scenario - 1];
    while (cell.count < goal.replicates) {
      const piece = this.pieces.startingAt(scenario, cell.count + 1);
      const reader = this.readers.get(scenario) ?? (piece && new PieceReader(piece, this.study));
      if (!reader) return;
      this.add(reader.read(goal.replicates), goal);
      if (reader.isDone) this.readers.delete(scenario);
      else this.readers.set(scenario, reader);
      this.onRead();
    }
  }

  /** Undefined if the cell has no such number. */
  measure(scenario: number, measure: Measure): Summary | undefined {
    return measure.estimator === undefined
      ? this.loops.measure(scenario, measure)
      : this.cells[scenario - 1].measure(measure);
  }

  results(manifest: Manifest): StudyResults {
    if (this.cells.some(({ count }) => count !== manifest.replicates))
      throw new Error(`Expected ${manifest.replicates} replicates in the summary of every cell.`);
    const finished = this.cells.map((cell) => cell.finish());
    return {
      manifest,
      cells: this.study.cells.map(({ number, varied }) => ({
        scenario: number,
        varied: Object.fromEntries(varied.map(({ path, label }) => [path, label])),
      })),
      bias: finished.flatMap(({ bias }) => bias),
      failures: finished.flatMap(({ failures }) => failures),
      notices: finished.flatMap(({ notices }) => notices),
      ...(hasManagement(manifest) && { management: this.loops.finish(this.study.weights) }),
      ...(hasTruthAlone(manifest) && { truth: this.truth.rows() }),
    };
  }

  private add(batch: BatchNumbers, { replicates, isFinal }: Goal): void {
    const cell = this.cells[batch.scenario - 1];
    cell.add(batch);
    for (const record of batch.loops) this.loops.add(batch.scenario, record);
    if (batch.truths.length > 0)
      this.truth.add(
        batch.scenario,
        batch.truths,
        sum(batch.failures, ({ count }) => count),
      );
    if (cell.count < replicates) return;
    this.truth.rest(batch.scenario);
    this.loops.rest(batch.scenario);
    if (isFinal) cell.close();
    else cell.rest();
  }
}
