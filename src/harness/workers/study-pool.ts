import { range } from 'd3-array';
import { namesFiles } from '../../scenarios/code-folder.js';
import { loadStudy, type Study } from '../../scenarios/load-study.js';
import { InputError } from '../../settings/input-error.js';
import type { BatchResult } from '../batch.js';
import { differenceBetween, manifestOf } from '../manifest.js';
import { inOrder, lastOf, type Span } from '../spans.js';
import { workerCount } from '../worker-pool.js';
import { processChannel, type StudyTask, threadChannel } from './channel.js';
import { SupervisedWorker } from './supervised-worker.js';

const BATCH_MILLISECONDS = 60;
/** How long, and how many for each worker, results wait for an earlier one before they go out of turn. */
const WAIT_MILLISECONDS = 1000;
const MOST_WAITING = 16;
const DEFAULT_TIMEOUT = 6 * 3600;
const LONGEST_TIMEOUT = 2_000_000;

export interface PoolSettings {
  readonly workers: number;
  /** Seconds for one replicate. */
  readonly timeout: number;
}

export function poolSettings({ workers, timeout = DEFAULT_TIMEOUT }: Partial<PoolSettings>): PoolSettings {
  if (timeout > 0 && timeout <= LONGEST_TIMEOUT) return { workers: workerCount(workers), timeout };
  throw new InputError(`timeout: expected seconds above 0 and at most ${LONGEST_TIMEOUT}, got ${timeout}`);
}

function refuseEditedFiles(study: Study): void {
  const difference = differenceBetween(manifestOf(study), manifestOf(loadStudy(study.scenario)));
  if (difference !== undefined)
    throw new InputError(`A file of the study has changed during the run, which began with ${difference}.`);
}

/** Runs one study's replicates. Batch sizes follow the measured speed, and change no result. */
export class StudyPool {
  private readonly workers: SupervisedWorker[];
  private readonly sizes = new Map<number, number>();
  private readonly waiting: { readonly result: BatchResult; readonly since: number }[] = [];
  private fault: { readonly error: unknown } | undefined;
  private wake: (() => void) | undefined;

  constructor(
    private readonly study: Study,
    { workers, timeout }: PoolSettings,
  ) {
    const usesFiles = study.cells.some(({ settings }) => namesFiles(settings));
    const supervision = {
      open: usesFiles ? processChannel : threadChannel,
      timeout,
      checkRestart: () => {
        if (usesFiles) refuseEditedFiles(study);
      },
      onResult: (result: BatchResult) => {
        const fitting = Math.floor((BATCH_MILLISECONDS * result.count) / result.milliseconds);
        const size = Math.max(this.sizes.get(result.scenario) ?? 1, 4 * result.count);
        this.sizes.set(result.scenario, Math.max(1, Math.min(size, fitting)));
        this.waiting.push({ result, since: performance.now() });
        this.wake?.();
      },
      onFault: (error: unknown) => {
        this.fault = { error };
        this.wake?.();
      },
    };
    this.workers = range(workers).map(() => new SupervisedWorker(supervision));
  }

  /** Yields the batches in order, except that none is held back long for a slow one. */
  async *run(spans: readonly Span[]): AsyncGenerator<BatchResult> {
    const tasks = this.tasksOf(spans);
    for (;;) {
      if (this.fault) throw this.fault.error;
      this.feed(tasks);
      const running = this.workers
        .flatMap((worker) => worker.tasks.slice(0, 1))
        .sort(inOrder)
        .at(0);
      const next = this.waiting.sort((left, right) => inOrder(left.result, right.result)).at(0);
      if (!next && !running) return;
      const patience = next ? next.since + WAIT_MILLISECONDS - performance.now() : WAIT_MILLISECONDS;
      const isPressed = patience <= 0 || this.waiting.length > MOST_WAITING * this.workers.length;
      if (next && (!running || isPressed || inOrder(next.result, running) < 0)) {
        this.waiting.shift();
        yield next.result;
      } else {
        await this.sleep(patience);
      }
    }
  }

  stop(): void {
    for (const worker of this.workers) worker.stop();
  }

  /** A second task waits at each worker, which so never idles while the main thread writes. Slow ones need none. */
  private feed(tasks: Iterator<StudyTask, void>): void {
    for (const depth of [1, 2]) {
      for (const worker of this.workers) {
        const isSlow = worker.tasks.some(({ scenario }) => (this.sizes.get(scenario) ?? 1) === 1);
        if (worker.tasks.length >= depth || isSlow) continue;
        const task = tasks.next();
        if (task.done) return;
        worker.send(task.value);
      }
    }
  }

  private *tasksOf(spans: readonly Span[]): Generator<StudyTask, void> {
    const { cells, seed, keep } = this.study;
    for (const span of spans) {
      const { scenario } = span;
      for (let { first } = span; first <= lastOf(span);) {
        const count = Math.min(this.sizes.get(scenario) ?? 1, lastOf(span) - first + 1);
        yield { scenario, first, count, seed, keep, settings: cells[scenario - 1].settings };
        first += count;
      }
    }
  }

  private async sleep(milliseconds: number): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.wake = resolve;
      timer = setTimeout(resolve, milliseconds);
    });
    clearTimeout(timer);
  }
}
