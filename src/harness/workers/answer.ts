import { withAwaitedModules } from '../../plugins/load-module.js';
import { checkMachine } from '../../plugins/machine-fault.js';
import { InputError } from '../../settings/input-error.js';
import type { Task, WorkerMessage, WorkScript } from './work.js';

/** What a worker sends back for a task. Any error but a refusal ends the worker. */
export async function answer<Value>(
  script: WorkScript<unknown, Value>,
  task: Task<unknown>,
  onBegin?: (replicate: number) => void,
): Promise<Exclude<WorkerMessage<Value>, 'ready'>> {
  const { scenario, first, count } = task;
  const began = performance.now();
  const begin = (replicate: number): void => {
    checkMachine();
    onBegin?.(replicate);
  };
  try {
    const value = await withAwaitedModules(() => {
      begin(first);
      return script.default(task, begin);
    });
    checkMachine();
    return { scenario, first, count, value, milliseconds: performance.now() - began };
  } catch (error) {
    // An error's class does not survive the trip.
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}
