import { describeValue } from '../scenarios/cells.js';
import { scenarioIn } from '../scenarios/code-folder.js';
import type { Study } from '../scenarios/load-study.js';
import { CellSummary, type Summaries } from './cell-summary.js';
import { LoopSummary } from './loop-summary.js';
import { hasManagement, manifestOf } from './manifest.js';
import { ResultStore } from './result-store.js';
import { runBatches } from './run-batches.js';
import type { StudyResults } from './study-results.js';

/** Counted in replicates, over all cells. */
export interface Progress {
  readonly done: number;
  readonly total: number;
}

interface Execution {
  readonly folder: string;
  readonly workers: number;
  readonly force: boolean;
  readonly onProgress?: (progress: Progress) => void;
}

/** Runs a study and writes its tables. */
export async function runReplicates(
  study: Study,
  { folder, workers, force, onProgress }: Execution,
): Promise<StudyResults> {
  const manifest = manifestOf({ ...study, scenario: scenarioIn(folder, study.scenario) });
  const store = new ResultStore(folder, manifest, force);
  try {
    const loops = new LoopSummary(store.scratch);
    const finished = await runCells(study, workers, store, loops, onProgress);
    const results: StudyResults = {
      manifest,
      cells: study.cells.map(({ number, varied }) => ({
        scenario: number,
        varied: Object.fromEntries(varied.map(({ path, value }) => [path, describeValue(value)])),
      })),
      bias: finished.flatMap(({ bias }) => bias),
      failures: finished.flatMap(({ failures }) => failures),
      notices: finished.flatMap(({ notices }) => notices),
      ...(hasManagement(manifest) && { management: loops.finish(study.weights) }),
    };
    store.commit(results);
    return results;
  } finally {
    store.discard();
  }
}

async function runCells(
  study: Study,
  workers: number,
  store: ResultStore,
  loops: LoopSummary,
  onProgress: Execution['onProgress'],
): Promise<Summaries[]> {
  const { cells, replicates } = study;
  const total = cells.length * replicates;
  const finished: Summaries[] = [];
  let summary: CellSummary | undefined;
  onProgress?.({ done: 0, total });
  for await (const batch of runBatches(study, workers)) {
    store.append(batch);
    (summary ??= new CellSummary(batch.scenario)).add(batch);
    for (const record of batch.loops) loops.add(batch.scenario, record);
    const last = batch.first + batch.count - 1;
    onProgress?.({ done: finished.length * replicates + last, total });
    if (last < replicates) continue;
    finished.push(summary.finish());
    summary = undefined;
  }
  return finished;
}
