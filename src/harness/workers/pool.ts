import { range } from 'd3-array';
import { countOf, inOrder, lastOf, type Span } from '../spans.js';
import type { PoolSettings } from './pool-settings.js';
import { SupervisedWorker } from './supervised-worker.js';
import type { Done, Task, Work } from './work.js';

const BATCH_MILLISECONDS = 60;
/** How long, and how many for each worker, results wait for an earlier one before they go out of turn. */
const WAIT_MILLISECONDS = 1000;
const MOST_WAITING = 16;

/** The one pool of every command. Batch sizes follow the measured speed, and change no result. */
export class Pool<Details, Value> {
  private readonly workers: SupervisedWorker<Details, Value>[];
  private readonly sizes = new Map<number, number>();
  private readonly waiting: { readonly result: Done<Value>; readonly since: number }[] = [];
  private fault: { readonly error: unknown } | undefined;
  private wake: (() => void) | undefined;

  constructor(work: Work<Details, Value>, { workers, timeout }: PoolSettings) {
    const supervision = {
      ...work,
      timeout,
      onDone: (result: Done<Value>) => {
        const fitting = Math.floor((BATCH_MILLISECONDS * result.count) / result.milliseconds);
        const size = Math.max(this.sizes.get(result.scenario) ?? 1, 4 * result.count);
        this.sizes.set(result.scenario, Math.max(1, Math.min(size, fitting)));
        this.waiting.push({ result, since: performance.now() });
        this.wake?.();
      },
      onFault: (error: unknown) => {
        this.fault ??= { error };
        this.wake?.();
      },
    };
    this.workers = range(workers).map(() => new SupervisedWorker(supervision));
  }

  /** Yields the batches in order, except that none is held back long for a slow one. One run at a time. */
  async *run(spans: readonly Span[], detailsOf: (scenario: number) => Details): AsyncGenerator<Done<Value>> {
    const tasks = this.tasksOf(spans, detailsOf);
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
  private feed(tasks: Iterator<Task<Details>, void>): void {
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

  private *tasksOf(
    spans: readonly Span[],
    detailsOf: (scenario: number) => Details,
  ): Generator<Task<Details>, void> {
    const share = Math.ceil(countOf(spans) / this.workers.length);
    for (const span of spans) {
      const { scenario } = span;
      for (let { first } = span; first <= lastOf(span);) {
        const count = Math.min(this.sizes.get(scenario) ?? 1, share, lastOf(span) - first + 1);
        yield { scenario, first, count, details: detailsOf(scenario) };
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
