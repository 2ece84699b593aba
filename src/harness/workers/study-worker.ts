import { parentPort, Worker } from 'node:worker_threads';
import { type BatchResult, runBatch } from '../batch.js';
import { type Replicate, replicateRunner } from '../replicate.js';
import type { StudyTask, WorkerMessage } from './channel.js';

// A worker serves one study, whose cells mostly come in order.
let current: { scenario: number; run: (replicate: number) => Replicate } | undefined;

function runTask(task: StudyTask): BatchResult {
  const { scenario, settings, seed, keep } = task;
  if (current?.scenario !== scenario) current = { scenario, run: replicateRunner(settings, seed) };
  return runBatch(task, current.run, keep);
}

function serveAsThread(port: NonNullable<typeof parentPort>): void {
  port.on('message', (task: StudyTask) => {
    const result = runTask(task);
    const buffers = [...Object.values(result.tables), result.values].map(({ buffer }) => buffer);
    port.postMessage(result, buffers);
  });
  port.postMessage('ready' satisfies WorkerMessage);
}

function serveAsProcess(): void {
  const send = (message: WorkerMessage): Promise<unknown> =>
    new Promise((resolve) => process.send?.(message, undefined, undefined, resolve));
  // Each result is sent in full before the next task starts, or a hang would be blamed on the wrong one.
  let turn = send('ready');
  process.on('message', (task: StudyTask) => {
    turn = turn.then(() => send(runTask(task)));
  });
  new Worker(new URL('./orphan-watch.js', import.meta.url), { workerData: process.ppid }).unref();
}

if (parentPort) serveAsThread(parentPort);
else serveAsProcess();
