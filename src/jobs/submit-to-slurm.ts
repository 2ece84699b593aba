import { join, resolve } from 'node:path';
import { group, max } from 'd3-array';
import { cancel, idsOf, submit } from '../harness/cluster/slurm.js';
import {
  mergeName,
  type QueuedWork,
  queuedWork,
  recordSubmission,
  sharesOf,
  slurmFolder,
} from '../harness/cluster/submissions.js';
import { manifestIn } from '../harness/run-replicates.js';
import { countOf, divided, lastOf, type Span, wholeRun, without } from '../harness/spans.js';
import { withStore } from '../harness/store/result-store.js';
import { poolSettings } from '../harness/workers/study-pool.js';
import type { StudySource } from '../scenarios/load-study.js';
import { InputError } from '../settings/input-error.js';
import { defaultFolder, type RunOptions, studyToDivide } from './run-study.js';

const DEFAULT_TASKS = 100;

export interface SlurmOptions extends RunOptions {
  /** The most tasks in the array. */
  readonly tasks?: number;
  readonly partition?: string;
  readonly time?: string;
  readonly memory?: string;
}

/** The batch scripts, each from the words that follow its command. */
export interface SlurmScripts {
  readonly task: (words: readonly string[], logStem: string) => string;
  readonly merge: (words: readonly string[], log: string) => string;
}

export interface Submitted {
  readonly folder: string;
  readonly logs: string;
  /** Replicates that are stored, and others that jobs from an earlier call will compute. */
  readonly stored: number;
  readonly queued: number;
  readonly array?: { readonly id: string; readonly tasks: number; readonly replicates: number };
  /** Absent if the folder is finished. */
  readonly mergeId?: string;
}

/** Submits an array for the replicates that are neither stored nor queued, and a job to finish the folder. */
export async function submitToSlurm(
  source: StudySource,
  options: SlurmOptions,
  scripts: SlurmScripts,
): Promise<Submitted> {
  const { force = false, onNotice, report = true, tasks = DEFAULT_TASKS, partition, time, memory } = options;
  const { workers, timeout } = poolSettings({ ...options, workers: options.workers ?? 1 });
  const study = studyToDivide(source, options);
  const folder = options.out ?? defaultFolder(study);
  const [home, logs] = [resolve(folder), resolve(slurmFolder(folder))];
  const resources = { partition, time, mem: memory, nodes: 1, ntasks: 1, output: '/dev/null' };
  // Asked before the folder is read, so that a task that ends in between is counted in one or the other.
  const earlier = queuedWork(folder);
  const claimed = claimedBy(folder, earlier);
  if ((max(claimed, lastOf) ?? 0) > study.replicates) {
    throw new InputError(
      `${folder} has more than ${study.replicates} replicates queued. Stop them with: scancel ${idsOf([...earlier.tasks, ...earlier.merges]).join(' ')}`,
    );
  }
  return withStore(
    folder,
    manifestIn(folder, study),
    { force, onNotice, report, besideSlurm: true },
    (store) => {
      if (idsOf(queuedWork(folder).tasks).some((id) => !idsOf(earlier.tasks).includes(id)))
        throw new InputError(`${folder} has just been submitted by another call.`);
      const wanted = wholeRun(study.cells.length, study.replicates);
      const unstored = without(wanted, store.pieces.all());
      const missing = without(unstored, claimed);
      const state = {
        folder,
        logs,
        stored: countOf(wanted) - countOf(unstored),
        queued: countOf(unstored) - countOf(missing),
      };
      if (store.finished?.replicates === study.replicates) return state;
      if (missing.length === 0 && earlier.merges.length > 0)
        return { ...state, mergeId: earlier.merges[0].id };

      cancel(earlier.merges);
      const shares = divided(missing, Math.min(tasks, countOf(missing)));
      const name = recordSubmission(store.owned, study.name, shares);
      const array = (): Submitted['array'] => {
        const words = [home, name, '--workers', String(workers), '--timeout', String(timeout)];
        const id = submit(
          { ...resources, 'job-name': name, array: `1-${shares.length}`, 'cpus-per-task': workers },
          scripts.task(words, join(logs, name)),
        );
        return { id, tasks: shares.length, replicates: countOf(missing) };
      };
      const submitted = shares.length > 0 ? array() : undefined;
      const awaited = [...idsOf(earlier.tasks), ...(submitted ? [submitted.id] : [])];
      // After any ending, so that a failed task leaves a message and not a job that waits for ever.
      const dependency = awaited.length > 0 ? `afterany:${awaited.join(':')}` : undefined;
      const words = [home, ...(force ? ['--force'] : []), ...(report ? [] : ['--no-report'])];
      const mergeId = submit(
        { ...resources, 'job-name': mergeName(name), dependency },
        scripts.merge(words, join(logs, 'merge.log')),
      );
      return { ...state, array: submitted, mergeId };
    },
  );
}

function claimedBy(folder: string, { tasks }: QueuedWork): Span[] {
  return [...group(tasks, ({ name }) => name)].flatMap(([name, own]) => {
    const shares = sharesOf(folder, name);
    return own.flatMap(({ task }) => (Number.isInteger(task) ? shares[task - 1] : shares.flat()));
  });
}
