import { parentPort, workerData } from 'node:worker_threads';
import { answer } from './answer.js';
import type { Task, WorkScript } from './work.js';

const script = (await import(workerData as string)) as WorkScript<unknown, unknown>;
let turn = Promise.resolve();
parentPort?.on('message', (task: Task<unknown>) => {
  turn = turn.then(async () => {
    const message = await answer(script, task);
    parentPort?.postMessage(message, 'value' in message ? script.buffersOf?.(message.value) : []);
  });
});
parentPort?.postMessage('ready');
