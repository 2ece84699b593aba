import { scenarioIn } from '../scenarios/code-folder.js';
import type { Study } from '../scenarios/load-study.js';
import type { BatchResult } from './batch.js';
import { manifestOf, withReplicates } from './manifest.js';
import { countOf, type Span, wholeRun, without } from './spans.js';
import { checkUnchanged } from './store/finished-run.js';
import type { ResultStore } from './store/result-store.js';
import type { Manifest, StudyResults } from './study-results.js';
import { type Goal, StudySummary } from './study-summary.js';
import type { PoolSettings } from './workers/pool-settings.js';
import { Pool } from './workers/pool.js';
import { studyWork } from './workers/study-work.js';
import type { CellDetails } from './workers/study-worker.js';

/** Counted in replicates, over all cells. Under `precision` the total grows by a block at a time. */
export interface Progress {
  readonly done: number;
  readonly total: number;
  /** Those among the done that the folder held already. */
  readonly reused: number;
}

export interface Execution extends PoolSettings {
  readonly onProgress?: (progress: Progress) => void;
}

export function manifestIn(folder: string, study: Study): Manifest {
  return manifestOf({ ...study, scenario: scenarioIn(folder, study.scenario) });
}

/** Computes what is missing, and counts what it computed. */
export class Computer {
  computed = 0;
  private readonly pool: Pool<CellDetails, BatchResult>;

  constructor(
    private readonly study: Study,
    private readonly execution: Execution,
  ) {
    this.pool = new Pool(studyWork(study), execution);
  }

  async fill(
    wanted: readonly Span[],
    held: readonly Span[],
    take: (batch: BatchResult) => void,
  ): Promise<void> {
    const { onProgress } = this.execution;
    const missing = without(wanted, held);
    const total = countOf(wanted);
    const reused = total - countOf(missing) - this.computed;
    onProgress?.({ done: reused + this.computed, total, reused });
    const { cells, seed, keep } = this.study;
    const detailsOf = (scenario: number): CellDetails => ({
      seed,
      keep,
      settings: cells[scenario - 1].settings,
    });
    for await (const { value: batch } of this.pool.run(missing, detailsOf)) {
      take(batch);
      this.computed += batch.count;
      onProgress?.({ done: reused + this.computed, total, reused });
    }
  }

  stop(): void {
    this.pool.stop();
  }
}

/** Where a run may stop short of its manifest's replicates. */
export interface Stopping {
  readonly block: number;
  readonly isEnough: (summary: StudySummary) => boolean;
}

/** Runs whatever the store lacks, and makes it a finished folder. */
export async function runReplicates(
  study: Study,
  store: ResultStore,
  execution: Execution,
  stopping?: Stopping,
): Promise<{ results: StudyResults; computed: number }> {
  const { manifest, finished, pieces } = store;
  const summary = new StudySummary(study, pieces, store.scratch, store.lock.beat);
  const computer = new Computer(study, execution);
  const catchUp = (goal: Goal): void => {
    for (const { number } of study.cells) summary.catchUp(number, goal);
  };
  let replicates = 0;
  try {
    do {
      const previous = replicates;
      replicates = Math.min(manifest.replicates, previous + (stopping?.block ?? Infinity));
      if (finished && finished.replicates > previous && finished.replicates <= replicates) {
        catchUp({ replicates: finished.replicates, isFinal: false });
        checkUnchanged(store.folder, summary.results(finished));
      }
      const goal = { replicates, isFinal: !stopping };
      catchUp(goal);
      await computer.fill(wholeRun(study.cells.length, replicates), pieces.all(), (batch) => {
        store.append(batch);
        summary.offer(batch, goal);
      });
    } while (!stopping?.isEnough(summary) && replicates < manifest.replicates);
  } finally {
    computer.stop();
  }
  const results = summary.results(withReplicates(manifest, replicates));
  store.commit(results);
  return { results, computed: computer.computed };
}
