import { join, resolve } from 'node:path';
import { group, max } from 'd3-array';
import {
  cancel,
  cancelCommand,
  chosenClusters,
  idsOf,
  type Job,
  submit,
  taskLogs,
} from '../harness/cluster/slurm.js';
import {
  mergeName,
  type QueuedWork,
  queuedWork,
  recordClusters,
  recordSubmission,
  sharesOf,
  slurmFolder,
} from '../harness/cluster/submissions.js';
import { tell } from '../harness/output/owned-files.js';
import { manifestIn } from '../harness/run-replicates.js';
import { countOf, divided, lastOf, type Span, wholeRun, without } from '../harness/spans.js';
import { wholeEarlierRun } from '../harness/store/earlier-version.js';
import { withStore } from '../harness/store/result-store.js';
import { poolSettings } from '../harness/workers/pool-settings.js';
import type { StudySource } from '../scenarios/load-study.js';
import { InputError, messageOf } from '../settings/input-error.js';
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
  const study = await studyToDivide(source, options);
  const folder = options.out ?? defaultFolder(study);
  const [home, logs] = [resolve(folder), resolve(slurmFolder(folder))];
  const resources = { partition, time, mem: memory, nodes: 1, ntasks: 1 };
  const outdated = force ? undefined : wholeEarlierRun(folder, manifestIn(folder, study));
  if (outdated !== undefined) {
    tell(outdated, options);
    return { folder, logs, stored: study.cells.length * study.replicates, queued: 0 };
  }
  // Asked before the folder is read, so that a task that ends in between is counted in one or the other.
  const earlier = queuedWork(folder);
  const claimed = claimedBy(folder, earlier);
  if ((max(claimed, lastOf) ?? 0) > study.replicates) {
    throw new InputError(
      `${folder} has more than ${study.replicates} replicates queued. Stop them with: ${cancelCommand([...earlier.tasks, ...earlier.merges])}`,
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
      const awaited: Job[] = [...earlier.tasks];
      const submitBeside = (own: Parameters<typeof submit>[1], script: string): Job => {
        // A job can wait only for those of its own cluster.
        const clusters = awaited.at(0)?.cluster ?? chosenClusters();
        recordClusters(store.owned, name, clusters);
        const job = leavingQueued(awaited, folder, () => submit(clusters, { ...resources, ...own }, script));
        recordClusters(store.owned, name, job.cluster);
        return job;
      };
      const array = (): Submitted['array'] => {
        const words = [home, name, '--workers', String(workers), '--timeout', String(timeout)];
        const job = submitBeside(
          {
            'job-name': name,
            array: `1-${shares.length}`,
            'cpus-per-task': workers,
            output: taskLogs(join(logs, name)),
            'open-mode': 'append',
          },
          scripts.task(words, join(logs, name)),
        );
        awaited.push(job);
        return { id: job.id, tasks: shares.length, replicates: countOf(missing) };
      };
      const submitted = shares.length > 0 ? array() : undefined;
      // After any ending, so that a failed task leaves a message and not a job that waits for ever.
      const dependency = awaited.length > 0 ? `afterany:${idsOf(awaited).join(':')}` : undefined;
      const words = [home, ...(force ? ['--force'] : []), ...(report ? [] : ['--no-report'])];
      const merge = submitBeside(
        { 'job-name': mergeName(name), dependency, output: '/dev/null' },
        scripts.merge(words, join(logs, 'merge.log')),
      );
      return { ...state, array: submitted, mergeId: merge.id };
    },
  );
}

/** If Slurm refuses the submission, says what is already in the queue with no job to finish after it. */
function leavingQueued(tasks: readonly Job[], folder: string, action: () => Job): Job {
  try {
    return action();
  } catch (error) {
    if (tasks.length === 0) throw error;
    throw new InputError(
      `${messageOf(error)}\nJob ${idsOf(tasks).join(' and ')} stays in the queue, but no job will finish ${folder}. ` +
        'Give the same command again once Slurm has room, and it submits only what is missing. ' +
        `Or stop with: ${cancelCommand(tasks)}`,
    );
  }
}

function claimedBy(folder: string, { tasks }: QueuedWork): Span[] {
  return [...group(tasks, ({ name }) => name)].flatMap(([name, own]) => {
    const shares = sharesOf(folder, name);
    return own.flatMap(({ task }) => (Number.isInteger(task) ? shares[task - 1] : shares.flat()));
  });
}
