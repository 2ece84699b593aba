import { fork } from 'node:child_process';
import { Worker } from 'node:worker_threads';
import { HAS_PROCESS_GROUPS, killTree } from '../../plugins/kill-tree.js';
import { messageOf } from '../../settings/input-error.js';
import { type Hang, HANG_DESCRIPTOR, type Task, type WorkerMessage } from './work.js';

export interface Listener<Value> {
  readonly onMessage: (message: WorkerMessage<Value>) => void;
  /** With how the worker ended, to follow "its worker", and where it hung if that was why. */
  readonly onEnd: (ending: string, hang?: Hang) => void;
}

/** A started worker, which answers its tasks in order. */
export interface Channel {
  readonly send: (task: Task<unknown>) => void;
  readonly stop: () => void;
}

export function threadChannel<Value>(script: URL, { onMessage, onEnd }: Listener<Value>): Channel {
  const worker = new Worker(new URL('./serve-thread.js', import.meta.url), {
    workerData: script.href,
    // Flags such as --input-type or a loader belong to the caller's script, not to ours.
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 64 },
  });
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

/** The process watches its own clock. Whatever it starts ends with it, and it ends with this one. */
export function processChannel<Value>(
  script: URL,
  timeout: number,
  { onMessage, onEnd }: Listener<Value>,
): Channel {
  const words = [script.href, String(timeout), String(process.pid)];
  const child = fork(new URL('./serve-process.js', import.meta.url), words, {
    execArgv: [],
    serialization: 'advanced',
    stdio: ['ignore', 2, 2, 'ipc', 'pipe'],
    detached: HAS_PROCESS_GROUPS,
  });
  let told = '';
  let hasExited = false;
  child.on('message', onMessage);
  child.on('spawn', () =>
    child.stdio[HANG_DESCRIPTOR]?.on('data', (bytes: Buffer) => (told += bytes.toString())),
  );
  child.on('error', (error) => {
    onEnd(`failed: ${messageOf(error)}`);
  });
  child.on('exit', () => {
    hasExited = true;
    if (HAS_PROCESS_GROUPS) killTree(child.pid);
  });
  child.on('close', (code, signal) => {
    const ending = signal ? `crashed or ran out of memory (${signal})` : `exited with code ${code ?? 0}`;
    onEnd(ending, told === '' ? undefined : (JSON.parse(told) as Hang));
  });
  return {
    // A send fails only to a worker that has ended, which 'close' reports.
    send(task) {
      if (child.connected) child.send(task, () => undefined);
    },
    stop() {
      if (!hasExited) killTree(child.pid);
    },
  };
}
