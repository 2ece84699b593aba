import { namesFiles } from '../../scenarios/code-folder.js';
import { loadStudy, type Study } from '../../scenarios/load-study.js';
import { InputError } from '../../settings/input-error.js';
import { type BatchResult, runBatch } from '../batch.js';
import { lostReplicate } from '../lost-replicate.js';
import { differenceBetween, manifestOf } from '../manifest.js';
import type { CellDetails } from './study-worker.js';
import type { Work } from './work.js';

/** How a study's replicates are run, under every command. */
export function studyIsolation(study: Study): Pick<Work<unknown, unknown>, 'inProcesses' | 'checkRestart'> {
  if (!study.cells.some(({ settings }) => namesFiles(settings))) return { inProcesses: false };
  return {
    inProcesses: true,
    checkRestart() {
      const difference = differenceBetween(manifestOf(study), manifestOf(loadStudy(study.scenario)));
      if (difference !== undefined)
        throw new InputError(
          `A file of the study has changed during the run, which began with ${difference}.`,
        );
    },
  };
}

/** Replicates as the rows of a result folder. */
export function studyWork(study: Study): Work<CellDetails, BatchResult> {
  return {
    ...studyIsolation(study),
    script: new URL('./study-worker.js', import.meta.url),
    lost: (task, reason) =>
      runBatch(task, (replicate) => lostReplicate(task.details.settings, study.seed, replicate, reason)),
  };
}
