import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { groups } from 'd3-array';
import { z } from 'zod';
import { InputError, messageOf } from '../../settings/input-error.js';
import { filesIn, textOfFile } from '../output/folder-content.js';
import type { OwnedFiles } from '../output/owned-files.js';
import type { Span } from '../spans.js';
import { readRecord } from '../store/side-folder.js';
import { SLURM, submissionsAmong } from '../store/side-names.js';
import { cancelCommand, type QueuedJob, queuedJobs } from './slurm.js';

// A submission is recorded before Slurm hears of it, under a name that its jobs carry, so none is ever lost track of.

const sharesSchema = z.array(z.array(z.object({ scenario: z.int(), first: z.int(), count: z.int() })));

export function slurmFolder(folder: string): string {
  return join(folder, SLURM);
}

export function mergeName(submission: string): string {
  return `${submission}-merge`;
}

/** Records each task's share, lists the logs that the jobs will write, and returns the submission's name. */
export function recordSubmission(
  owned: OwnedFiles,
  study: string,
  shares: readonly (readonly Span[])[],
): string {
  const name = `seatrial-${study.replace(/[^\w-]+/g, '-').slice(0, 30)}-${randomBytes(4).toString('hex')}`;
  owned.claim([`${SLURM}/merge.log`, ...shares.map((_, task) => `${SLURM}/${name}-${task + 1}.log`)]);
  owned.writeWhole(`${SLURM}/${name}.json`, JSON.stringify(shares));
  return name;
}

/** Where a submission's jobs are, if not on this machine's cluster. Until Slurm has chosen, it may be a list. */
export function recordClusters(owned: OwnedFiles, submission: string, clusters: string): void {
  if (clusters !== '') owned.writeWhole(`${SLURM}/${submission}.cluster`, clusters);
}

/** By task, from the first. */
export function sharesOf(folder: string, submission: string): Span[][] {
  return readRecord(join(slurmFolder(folder), `${submission}.json`), sharesSchema);
}

export interface QueuedWork {
  readonly tasks: readonly QueuedJob[];
  readonly merges: readonly QueuedJob[];
}

export function queuedWork(folder: string): QueuedWork {
  const names = submissionsAmong(filesIn(slurmFolder(folder)));
  const places = names.flatMap((name) =>
    (textOfFile(folder, `${SLURM}/${name}.cluster`) ?? '').split(',').map((cluster) => ({ name, cluster })),
  );
  const jobs = groups(places, ({ cluster }) => cluster).flatMap(([cluster, own]) =>
    queuedJobs(
      cluster,
      own.flatMap(({ name }) => [name, mergeName(name)]),
    ),
  );
  return {
    tasks: jobs.filter(({ name }) => names.includes(name)),
    merges: jobs.filter(({ name }) => !names.includes(name)),
  };
}

export function refuseQueuedWork(folder: string): void {
  let work: QueuedWork;
  try {
    work = queuedWork(folder);
  } catch (error) {
    throw new InputError(
      `${folder} was submitted to Slurm, which cannot be asked about it: ${messageOf(error)}\n` +
        `If its jobs have ended, remove ${slurmFolder(folder)} and try again. That loses no replicate.`,
    );
  }
  const jobs = [...work.tasks, ...work.merges];
  if (jobs.length > 0)
    throw new InputError(
      `${folder} is in use by Slurm jobs. Wait for them, or stop them with: ${cancelCommand(jobs)}`,
    );
}
