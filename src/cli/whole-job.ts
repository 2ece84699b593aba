import { InputError } from '../settings/input-error.js';
import type { WholeJob, WholeJobs } from './whole-job-worker.js';

/** Runs a job in a process of the pool if it has a time limit, and otherwise here. */
export async function runWholeJob<Name extends keyof WholeJobs>(
  name: Name,
  timeout: number | undefined,
  ...values: Parameters<WholeJobs[Name]>
): Promise<Awaited<ReturnType<WholeJobs[Name]>>> {
  const { oneByOne } = await import('../harness/workers/one-by-one.js');
  const results = oneByOne<WholeJob, unknown>(
    {
      script: new URL('./whole-job-worker.js', import.meta.url),
      inProcesses: timeout !== undefined,
      lost(_, reason) {
        throw new InputError(`The work was lost: ${reason}.`);
      },
    },
    [{ name, values }],
    { timeout },
  );
  let result: unknown;
  for await (const only of results) result = only;
  return result as Awaited<ReturnType<WholeJobs[Name]>>;
}
