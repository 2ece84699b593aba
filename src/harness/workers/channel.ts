import { fork } from 'node:child_process';
import { Worker } from 'node:worker_threads';
import type { Keep } from '../../scenarios/keep.js';
import { messageOf } from '../../settings/input-error.js';
import type { Tree } from '../../settings/tree.js';
import type { BatchResult } from '../batch.js';
import type { Span } from '../spans.js';

export interface StudyTask extends Span {
  readonly seed: number;
  readonly settings: Tree;
  readonly keep: Keep | undefined;
}

export type WorkerMessage = 'ready' | BatchResult;

export interface Listener {
  readonly onMessage: (message: WorkerMessage) => void;
  /** With how the worker ended, to follow "its worker". */
  readonly onEnd: (ending: string) => void;
}

/** A started worker, which answers its tasks in order. */
export interface Channel {
  readonly send: (task: StudyTask) => void;
  readonly stop: () => void;
}

const SCRIPT = new URL('./study-worker.js', import.meta.url);

export function threadChannel({ onMessage, onEnd }: Listener): Channel {
  // Flags such as --input-type or a loader belong to the caller's script, not to ours.
  const worker = new Worker(SCRIPT, { execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 64 } });
  let ending: string | undefined;
  worker.on('message', onMessage);
  worker.on('error', (error) => (ending = `failed: ${messageOf(error)}`));
  worker.on('exit', (code) => {
    onEnd(ending ?? `exited with code ${code}`);
  });
  return {
    send(task) {
      worker.postMessage(task);
    },
    stop: () => void worker.terminate(),
  };
}

/** Slower to start and to answer than a thread, but nothing that users' code does in it can take the run down. */
export function processChannel({ onMessage, onEnd }: Listener): Channel {
  const child = fork(SCRIPT, { execArgv: [], serialization: 'advanced', stdio: ['ignore', 2, 2, 'ipc'] });
  child.on('message', onMessage);
  child.on('error', (error) => {
    onEnd(`failed: ${messageOf(error)}`);
  });
  child.on('close', (code, signal) => {
    onEnd(signal ? `crashed or ran out of memory (${signal})` : `exited with code ${code ?? 0}`);
  });
  return {
    // A send fails only to a worker that has ended, which 'close' reports.
    send: (task) => void child.send(task, () => undefined),
    stop: () => void child.kill('SIGKILL'),
  };
}
