import { spawnSync } from 'node:child_process';
import { InputError } from '../../settings/input-error.js';

/** A job, or one task of an array, that is waiting or running. */
export interface QueuedJob {
  readonly id: string;
  readonly name: string;
  /** NaN outside an array. */
  readonly task: number;
}

function call(program: string, words: readonly string[], input?: string): string {
  // These variables would filter or reshape what squeue and scancel see.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name)),
  );
  const { error, status, stdout, stderr } = spawnSync(program, words, {
    input,
    env,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (error && 'code' in error && error.code === 'ENOENT')
    throw new InputError(`Slurm's ${program} is not on the PATH.`);
  if (status !== 0)
    throw new InputError(`${program} failed: ${stderr.trim() || (error?.message ?? 'no reason given')}`);
  return stdout;
}

/** Returns the job's id. An option without a value is left out. */
export function submit(
  options: Readonly<Record<string, string | number | undefined>>,
  script: string,
): string {
  const words = Object.entries(options).flatMap(([name, value]) =>
    value === undefined ? [] : `--${name}=${value}`,
  );
  return call('sbatch', ['--parsable', ...words], script)
    .trim()
    .split(';')[0];
}

export function queuedJobs(names: readonly string[]): QueuedJob[] {
  if (names.length === 0) return [];
  return call('squeue', ['--noheader', '--all', '--array', `--name=${names.join()}`, '--format=%F %K %j'])
    .split('\n')
    .map((line) => line.trim().split(' '))
    .filter(([, , name]) => names.includes(name))
    .map(([id, task, name]) => ({ id, name, task: Number(task) }));
}

export function cancel(jobs: readonly QueuedJob[]): void {
  if (jobs.length > 0) call('scancel', ['--quiet', ...idsOf(jobs)]);
}

export function idsOf(jobs: readonly QueuedJob[]): string[] {
  return [...new Set(jobs.map(({ id }) => id))];
}
