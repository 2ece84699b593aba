import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import type { RunOptions } from '../jobs/run-study.js';
import type { SlurmOptions, SlurmScripts } from '../jobs/submit-to-slurm.js';
import { countOption } from './options.js';
import { onNotice, print, shellWord } from './output.js';

function commandLine(words: readonly string[]): string {
  const main = fileURLToPath(new URL('./main.js', import.meta.url));
  return [process.execPath, main, ...words].map(shellWord).join(' ');
}

const STOPPED =
  'Unless a line follows, it is still running, or Slurm stopped it for its time or memory: see `sacct`. ' +
  'The same `seatrial run` then finishes the folder, with or without --slurm.';

// The scripts open their own logs, since Slurm cannot be given every file name.
const SCRIPTS: SlurmScripts = {
  task: (words, logStem) =>
    '#!/bin/sh\n' +
    `exec ${commandLine(['slurm-task', ...words])} --task "$SLURM_ARRAY_TASK_ID" ` +
    `>>${shellWord(logStem)}-"$SLURM_ARRAY_TASK_ID".log 2>&1\n`,
  // The log's folder goes when the merge succeeds, and a network file system would keep it while the log was open.
  // A job that Slurm kills can write nothing, so it says beforehand what silence means.
  merge: (words, log) =>
    '#!/bin/sh\n' +
    `printf 'Job %s started. %s\\n' "$SLURM_JOB_ID" ${shellWord(STOPPED)} >>${shellWord(log)}\n` +
    `stopped() { echo "Slurm stopped job $SLURM_JOB_ID. The folder may be unfinished." >>${shellWord(log)}; exit 1; }\n` +
    'trap stopped TERM\n' +
    `said=$(${commandLine(['slurm-merge', ...words])} 2>&1) && exit\n` +
    `printf 'ended with status %s\\n%s\\n' "$?" "$said" >>${shellWord(log)}\n` +
    'exit 1\n',
};

export async function submitStudy(study: string, options: SlurmOptions): Promise<void> {
  const { submitToSlurm } = await import('../jobs/submit-to-slurm.js');
  const { folder, logs, stored, queued, array, mergeId } = await submitToSlurm(
    study,
    { ...options, onNotice },
    SCRIPTS,
  );
  if (mergeId === undefined) {
    print(`Nothing to submit: ${folder} is finished.`);
    return;
  }
  if (stored + queued > 0) print(`${stored} replicates are stored, and ${queued} are queued or running.`);
  if (array) print(`Submitted job ${array.id}: ${array.replicates} replicates in ${array.tasks} tasks.`);
  print(`Job ${mergeId} will finish ${folder}.\nLogs: ${logs}`);
}

/** What the batch scripts call. They are not for users. */
export function addSlurmCommands(program: Command): void {
  program
    .command('slurm-task <dir> <submission>', { hidden: true })
    .addOption(countOption('--task <i>', '').makeOptionMandatory())
    .addOption(countOption('--workers <n>', ''))
    .option('--timeout <seconds>', '', Number)
    .action(async (folder: string, submission: string, options: RunOptions & { task: number }) => {
      const { runSlurmTask } = await import('../jobs/slurm-jobs.js');
      await runSlurmTask(folder, submission, options.task, options);
    });
  program
    .command('slurm-merge <dir>', { hidden: true })
    .option('--force')
    .option('--no-report')
    .action(async (folder: string, options: RunOptions) => {
      const { runSlurmMerge } = await import('../jobs/slurm-jobs.js');
      await runSlurmMerge(folder, { ...options, onNotice });
    });
}
