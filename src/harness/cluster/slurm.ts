import { spawnSync } from 'node:child_process';
import { groups } from 'd3-array';
import { InputError } from '../../settings/input-error.js';

export interface Job {
  readonly id: string;
  /** Empty for this machine's own. */
  readonly cluster: string;
}

/** A job, or one task of an array, that is waiting or running. */
export interface QueuedJob extends Job {
  readonly name: string;
  /** NaN outside an array. */
  readonly task: number;
}

function call(program: string, words: readonly string[], input?: string): string {
  // These variables would filter or reshape what squeue and scancel see, or send a call to another cluster.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(SQUEUE_|SCANCEL_|(SBATCH|SLURM)_CLUSTERS$)/.test(name),
    ),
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

/** The cluster, or the list to choose from, that the environment names for new jobs. */
export function chosenClusters(): string {
  return process.env.SBATCH_CLUSTERS ?? process.env.SLURM_CLUSTERS ?? '';
}

function at(clusters: string): string[] {
  return clusters === '' ? [] : [`--clusters=${clusters}`];
}

/** An option without a value is left out. */
export function submit(
  clusters: string,
  options: Readonly<Record<string, string | number | undefined>>,
  script: string,
): Job {
  const words = Object.entries(options).flatMap(([name, value]) =>
    value === undefined ? [] : `--${name}=${value}`,
  );
  const answer = call('sbatch', ['--parsable', ...at(clusters), ...words], script).trim();
  const [id, cluster = clusters] = answer.split(';');
  return { id, cluster };
}

/** The `--output` that gives each task the file `STEM-TASK.log`. Slurm has no way to write a backslash in such a pattern. */
export function taskLogs(stem: string): string {
  return stem.includes('\\') ? '/dev/null' : `${stem.replaceAll('%', '%%')}-%a.log`;
}

export function queuedJobs(cluster: string, names: readonly string[]): QueuedJob[] {
  const words = ['--noheader', '--all', '--array', `--name=${names.join()}`, '--format=%F %K %j'];
  return call('squeue', [...at(cluster), ...words])
    .split('\n')
    .map((line) => line.trim().split(' '))
    .filter(([, , name]) => names.includes(name))
    .map(([id, task, name]) => ({ id, cluster, name, task: Number(task) }));
}

function wordsToCancel(jobs: readonly Job[]): string[][] {
  return groups(jobs, ({ cluster }) => cluster).map(([cluster, own]) => [...at(cluster), ...idsOf(own)]);
}

export function cancel(jobs: readonly Job[]): void {
  for (const words of wordsToCancel(jobs)) call('scancel', ['--quiet', ...words]);
}

/** For a user to type. */
export function cancelCommand(jobs: readonly Job[]): string {
  return wordsToCancel(jobs)
    .map((words) => `scancel ${words.join(' ')}`)
    .join('; ');
}

export function idsOf(jobs: readonly Job[]): string[] {
  return [...new Set(jobs.map(({ id }) => id))];
}
