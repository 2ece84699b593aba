import type { Study } from '../scenarios/load-study.js';
import type { BatchResult } from './batch.js';
import type { StudyTask } from './study-worker.js';
import { inWorkers } from './worker-pool.js';

const BATCH_MILLISECONDS = 60;

/** Every replicate of every cell, in order. Batch sizes follow the measured speed, and change no result. */
export async function* runBatches(
  { cells, replicates, seed }: Study,
  workers: number,
): AsyncGenerator<BatchResult> {
  let size = 1;
  function* tasks(): Generator<StudyTask> {
    for (const { number: scenario, settings } of cells) {
      for (let first = 1; first <= replicates;) {
        const count = Math.min(size, replicates - first + 1);
        yield { scenario, first, count, seed, settings };
        first += count;
      }
    }
  }
  const script = new URL('./study-worker.js', import.meta.url);
  for await (const result of inWorkers<BatchResult>(
    script,
    Math.min(workers, cells.length * replicates),
    tasks(),
  )) {
    size = Math.max(
      1,
      Math.min(2 * size, Math.floor((BATCH_MILLISECONDS * result.count) / result.milliseconds)),
    );
    yield result;
  }
}
