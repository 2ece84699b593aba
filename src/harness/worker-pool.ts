import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { InputError } from '../settings/input-error.js';
import { cpuQuota } from './workers/cpu-quota.js';

const MOST_WORKERS = 1024;

export function workerCount(asked: number = Math.min(availableParallelism(), cpuQuota())): number {
  if (Number.isInteger(asked) && asked >= 1 && asked <= MOST_WORKERS) return asked;
  throw new InputError(`workers: expected a whole number from 1 to ${MOST_WORKERS}, got ${asked}`);
}

/**
 * Runs the tasks in worker threads and yields their results in the tasks' own order. Only a few tasks run
 * ahead of the one awaited, so memory stays level and later tasks can depend on earlier results.
 */
export async function* inWorkers<Result>(
  script: URL,
  workers: number,
  tasks: Iterable<unknown>,
): AsyncGenerator<Result> {
  const pool = new Piscina<unknown, Result>({
    filename: script.href,
    minThreads: 0,
    maxThreads: workers,
    idleTimeout: Infinity,
    // The second task waits at the worker, which so never idles while the main thread writes.
    concurrentTasksPerWorker: 2,
    // Flags such as --input-type or a loader belong to the caller's script, not to ours.
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 64 },
  });
  const running: Promise<Result>[] = [];
  try {
    for (const task of tasks) {
      const result = pool.run(task);
      // A failure surfaces when its turn comes.
      result.catch(() => undefined);
      running.push(result);
      if (running.length >= 4 * workers) yield await running.splice(0, 1)[0];
    }
    for (const result of running) yield await result;
  } finally {
    await pool.destroy();
  }
}
