import { range } from 'd3-array';
import { overran } from '../../plugins/call-limit.js';
import { InputError } from '../../settings/input-error.js';
import { lastOf } from '../spans.js';
import { type Channel, type Listener, processChannel, threadChannel } from './channel.js';
import type { Done, Hang, Task, Work, WorkerMessage } from './work.js';

/** Time is counted in ticks, so that a spell in which the run is suspended or busy counts as only one. */
const TICK_SECONDS = 0.25;

export interface Supervision<Details, Value> extends Work<Details, Value> {
  readonly timeout: number;
  readonly onDone: (done: Done<Value>) => void;
  /** The work cannot go on. */
  readonly onFault: (error: unknown) => void;
}

/**
 * A worker that is replaced when it dies or hangs. The batch that it was on is run again a replicate at a time, without
 * any call of users' code that hung. A replicate is lost only if it hangs elsewhere, or ends a second, fresh worker.
 */
export class SupervisedWorker<Details, Value> {
  /** Sent and not yet answered. The first is running. */
  readonly tasks: Task<Details>[] = [];
  private channel: Channel | undefined;
  private state: 'starting' | 'fresh' | 'used' = 'starting';
  private readonly suspects = new WeakSet<Task<Details>>();
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly supervision: Supervision<Details, Value>) {}

  send(task: Task<Details>): void {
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
    const { script, inProcesses, timeout } = this.supervision;
    this.state = 'starting';
    const listener: Listener<Value> = {
      onMessage: (message) => {
        if (this.channel === channel) this.receive(message);
      },
      onEnd: (ending, hang) => {
        if (this.channel === channel) this.replace(`its worker ${ending}`, hang);
      },
    };
    const channel = inProcesses ? processChannel(script, timeout, listener) : threadChannel(script, listener);
    return channel;
  }

  private receive(message: WorkerMessage<Value>): void {
    this.state = message === 'ready' ? 'fresh' : 'used';
    if (message !== 'ready') this.tasks.shift();
    this.restartTimer();
    if (message === 'ready') return;
    if ('refusal' in message) this.supervision.onFault(new InputError(message.refusal));
    else this.supervision.onDone(message);
  }

  /** For a thread, which cannot tell where in its batch it is. */
  private restartTimer(): void {
    clearInterval(this.timer);
    const { timeout, inProcesses } = this.supervision;
    if (inProcesses || this.state === 'starting' || this.tasks.length === 0) return;
    const [{ scenario, first, count }] = this.tasks;
    let ticks = 0;
    this.timer = setInterval(() => {
      if (ticks++ * TICK_SECONDS >= timeout)
        this.replace(overran(timeout), count === 1 ? { scenario, replicate: first } : undefined);
    }, 1000 * TICK_SECONDS);
  }

  private replace(ending: string, hang: Hang | undefined): void {
    const { onDone, onFault, checkRestart, lost, timeout } = this.supervision;
    const { state } = this;
    this.stop();
    try {
      if (state === 'starting') throw new InputError(`The work could not start: ${ending}.`);
      checkRestart?.();
      const task = this.tasks.shift();
      const queued = this.tasks.splice(0);
      if (!task) return;
      const singles = range(task.first, lastOf(task) + 1).map((first) => ({ ...task, first, count: 1 }));
      for (const single of singles) {
        const hasHung = hang?.scenario === single.scenario && hang.replicate === single.first;
        if (hasHung && hang.call) {
          this.send({ ...single, hangs: [...(single.hangs ?? []), hang] });
        } else if (hasHung || (!hang && state === 'fresh' && this.suspects.has(task))) {
          const value = lost(single, hasHung ? overran(timeout) : ending);
          onDone({ ...single, value, milliseconds: Infinity });
        } else {
          this.suspects.add(single);
          this.send(single);
        }
      }
      for (const next of queued) this.send(next);
    } catch (error) {
      onFault(error);
    }
  }
}
