import { withAwaitedModules } from '../../plugins/load-module.js';
import { wholeRun } from '../spans.js';
import { type PoolSettings, poolSettings } from './pool-settings.js';
import { Pool } from './pool.js';
import type { Work, WorkScript } from './work.js';

/** A debugger follows only the main thread. */
function isDebugged(): boolean {
  return [...process.execArgv, process.env.NODE_OPTIONS ?? ''].some((flag) => flag.includes('--inspect'));
}

/**
 * Does the work once for each of the details, and yields in their order. Seatrial's own code needs no pool unless it is
 * given workers or a time limit. `here` holds details that cannot be sent, and that a pool does without.
 */
export async function* oneByOne<Details extends object, Value>(
  work: Work<Details, Value>,
  all: readonly Details[],
  { workers = 1, timeout }: Partial<PoolSettings>,
  here: Partial<Details> = {},
): AsyncGenerator<Value> {
  const settings = poolSettings({ workers, timeout });
  const spans = wholeRun(all.length, 1);
  if (Math.min(workers, all.length) <= 1 && timeout === undefined && (!work.inProcesses || isDebugged())) {
    const script = (await import(work.script.href)) as WorkScript<Details, Value>;
    for (const span of spans) {
      const task = { ...span, details: { ...all[span.scenario - 1], ...here } };
      yield await withAwaitedModules(() => script.default(task, () => undefined));
    }
    return;
  }
  const pool = new Pool(work, settings);
  const early = new Map<number, Value>();
  let next = 1;
  try {
    for await (const { scenario, value } of pool.run(spans, (number) => all[number - 1])) {
      early.set(scenario, value);
      for (; early.has(next); early.delete(next++)) yield early.get(next) as Value;
    }
  } finally {
    pool.stop();
  }
}
