import { inWorkers, workerCount } from '../harness/worker-pool.js';
import runTask, { type FitOrRefusal, type FitTask } from './fit-worker.js';
import type { FitOptions } from './fit.js';

/**
 * Fits many data sets, yielding in their order. One that is refused does not stop the rest.
 * Only the main thread reports progress.
 */
export async function* fitEach(
  type: string,
  paths: readonly string[],
  { workers = 1, progress, ...options }: FitOptions & { readonly workers?: number },
): AsyncGenerator<FitOrRefusal> {
  const tasks = paths.map((path): FitTask => ({ type, path, options }));
  const threads = Math.min(workerCount(workers), paths.length);
  if (threads > 1)
    yield* inWorkers<FitOrRefusal>(new URL('./fit-worker.js', import.meta.url), threads, tasks);
  else for (const task of tasks) yield runTask({ ...task, options: { ...options, progress } });
}
