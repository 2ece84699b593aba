import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { accessing } from '../../data/read-text.js';
import { InputError, messageOf } from '../../settings/input-error.js';
import { filesIn } from '../output-folder.js';
import type { Span } from '../spans.js';
import { readRecord, sideOf, writeRecord } from '../store/side-folder.js';
import { idsOf, type QueuedJob, queuedJobs } from './slurm.js';

// A submission is recorded before Slurm hears of it, under a name that its jobs carry, so none is ever lost track of.

const sharesSchema = z.array(z.array(z.object({ scenario: z.int(), first: z.int(), count: z.int() })));

export function slurmFolder(folder: string): string {
  return join(sideOf(folder), 'slurm');
}

export function mergeName(submission: string): string {
  return `${submission}-merge`;
}

/** Records each task's share, and returns the submission's name. */
export function recordSubmission(
  folder: string,
  study: string,
  shares: readonly (readonly Span[])[],
): string {
  const name = `seatrial-${study.replace(/[^\w-]+/g, '-').slice(0, 30)}-${randomBytes(4).toString('hex')}`;
  accessing(folder, () => mkdirSync(slurmFolder(folder), { recursive: true }));
  writeRecord(join(slurmFolder(folder), `${name}.json`), shares);
  return name;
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
  const files = existsSync(slurmFolder(folder)) ? filesIn(slurmFolder(folder)) : [];
  const names = files.filter((name) => name.endsWith('.json')).map((name) => name.slice(0, -'.json'.length));
  const jobs = queuedJobs([...names, ...names.map(mergeName)]);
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
  const ids = idsOf([...work.tasks, ...work.merges]).join(' ');
  if (ids !== '')
    throw new InputError(
      `${folder} is in use by Slurm jobs. Wait for them, or stop them with: scancel ${ids}`,
    );
}
