import { watchCalls } from '../../plugins/call-limit.js';
import { guardedRandom } from '../../plugins/chance-guard.js';
import { CallLog } from './call-log.js';
import type { Task, WorkerMessage, WorkScript } from './work.js';

// Before any library loads, since a module may share one with seatrial.
Math.random = guardedRandom;

const [address, timeout, parent] = process.argv.splice(2);
const log = new CallLog(Number(timeout), Number(parent));
watchCalls(log);
const loading = Promise.all([
  import('./answer.js'),
  import(address) as Promise<WorkScript<unknown, unknown>>,
]);

function send(message: WorkerMessage<unknown>): Promise<unknown> {
  return new Promise((resolve) => process.send?.(message, undefined, undefined, resolve));
}

// Each result is sent in full before the next task starts, or a crash would be blamed on the wrong one.
let turn = loading.then(() => send('ready'));
process.on('message', (task: Task<unknown>) => {
  turn = turn.then(async () => {
    const [{ answer }, script] = await loading;
    const message = await answer(script, task, (replicate) => {
      log.begin(task, replicate);
    });
    log.rest();
    return send(message);
  });
});
