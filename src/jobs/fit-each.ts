import { failedFit } from '../estimators/assess.js';
import { oneByOne } from '../harness/workers/one-by-one.js';
import type { PoolSettings } from '../harness/workers/pool-settings.js';
import { COMMAND_TYPE } from '../plugins/command-estimator.js';
import { MODULE_FILE } from '../plugins/load-module.js';
import type { FitDetails, FitOrRefusal } from './fit-worker.js';
import type { FitOptions } from './fit.js';

/**
 * Fits many data sets, yielding in their order. One that is refused does not stop the rest.
 * Only the main thread reports progress.
 */
export function fitEach(
  type: string,
  paths: readonly string[],
  { workers, timeout, progress, ...options }: FitOptions & Partial<PoolSettings>,
): AsyncGenerator<FitOrRefusal> {
  return oneByOne<FitDetails, FitOrRefusal>(
    {
      script: new URL('./fit-worker.js', import.meta.url),
      inProcesses: type === COMMAND_TYPE || MODULE_FILE.test(type),
      lost: ({ details }, reason) => ({
        estimator: type,
        ...failedFit(`the fit was lost: ${reason}`),
        data: details.path,
        settings: {},
        notices: [],
        read: { tables: [], leftOut: ['everything, since the fit was lost'] },
      }),
    },
    paths.map((path) => ({ type, path, options })),
    { workers, timeout },
    { progress },
  );
}
