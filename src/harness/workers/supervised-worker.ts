import { range } from 'd3-array';
import { failedFit } from '../../estimators/assess.js';
import { randomStreams } from '../../numerics/random-streams.js';
import { designerOf, medianDesign } from '../../scenarios/draws.js';
import { type BatchResult, runBatch } from '../batch.js';
import { failedLoop } from '../closed-loop/close-the-loop.js';
import type { Channel, Listener, StudyTask, WorkerMessage } from './channel.js';

/** Time is counted in ticks, so that a spell in which the run is suspended or busy counts as only one. */
const TICK_SECONDS = 0.25;

export interface Supervision {
  readonly open: (listener: Listener) => Channel;
  /** Seconds for one replicate. */
  readonly timeout: number;
  readonly onResult: (result: BatchResult) => void;
  /** Throws if a new worker would not run the study that the others did. */
  readonly checkRestart: () => void;
  /** No worker can be had. */
  readonly onFault: (error: unknown) => void;
}

/**
 * A worker that is replaced when it dies or hangs. The batch that it was on is run again a replicate at a time, and
 * a replicate counts as failed only if it hangs alone, or if it ends a second, fresh worker alone.
 */
export class SupervisedWorker {
  /** Sent and not yet answered. The first is running. */
  readonly tasks: StudyTask[] = [];
  private channel: Channel | undefined;
  private state: 'starting' | 'fresh' | 'used' = 'starting';
  private readonly retries = new WeakSet<StudyTask>();
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly supervision: Supervision) {}

  send(task: StudyTask): void {
    this.tasks.push(task);
    (this.channel ??= this.open()).send(task);
    if (this.tasks.length === 1) this.restartTimer();
  }

  stop(): void {
    clearInterval(this.timer);
    this.channel?.stop();
    this.channel = undefined;
  }

  private open(): Channel {
    this.state = 'starting';
    const channel: Channel = this.supervision.open({
      onMessage: (message) => {
        if (this.channel === channel) this.receive(message);
      },
      onEnd: (ending) => {
        if (this.channel !== channel) return;
        this.replace(`its worker ${ending}`, this.state === 'fresh' && this.retries.has(this.tasks[0]));
      },
    });
    return channel;
  }

  private receive(message: WorkerMessage): void {
    this.state = message === 'ready' ? 'fresh' : 'used';
    if (message !== 'ready') this.tasks.shift();
    this.restartTimer();
    if (message !== 'ready') this.supervision.onResult(message);
  }

  private restartTimer(): void {
    clearInterval(this.timer);
    if (this.state === 'starting' || this.tasks.length === 0) return;
    const { timeout } = this.supervision;
    let ticks = 0;
    this.timer = setInterval(() => {
      if (ticks++ * TICK_SECONDS >= timeout)
        this.replace(`it took more than the limit of ${timeout} s`, true);
    }, 1000 * TICK_SECONDS);
  }

  private replace(reason: string, isCertain: boolean): void {
    const { onResult, onFault, checkRestart } = this.supervision;
    this.stop();
    try {
      if (this.state === 'starting') throw new Error(`The run could not start: ${reason}.`);
      checkRestart();
      const lost = this.tasks.shift();
      if (!lost) return;
      const hasFailed = isCertain && lost.count === 1;
      const again = hasFailed
        ? []
        : range(lost.count).map((i) => ({ ...lost, first: lost.first + i, count: 1 }));
      for (const task of again) this.retries.add(task);
      for (const task of [...again, ...this.tasks.splice(0)]) this.send(task);
      if (hasFailed) onResult(failedBatch(lost, `the replicate was lost: ${reason}`));
    } catch (error) {
      onFault(error);
    }
  }
}

function failedBatch(task: StudyTask, reason: string): BatchResult {
  const { estimators, management } = medianDesign(task.settings);
  return runBatch(task, (replicate) => ({
    draws: designerOf(task.settings)(randomStreams(task.seed, replicate)).draws,
    fits: estimators.map(({ name }) => ({ estimator: name, assessment: failedFit(reason) })),
    notices: ['A replicate was lost with its worker, and all of it counts as failed.'],
    closedLoop: management && failedLoop(management, reason),
  }));
}
