import { type Command, Option } from 'commander';
import type { FinishedRun, RunOptions } from '../jobs/run-study.js';
import type { SlurmOptions } from '../jobs/submit-to-slurm.js';
import { formatNumber } from '../report/format-number.js';
import { parseSettingValue } from '../scenarios/settings-file.js';
import { InputError } from '../settings/input-error.js';
import { countOption, seedOption, setOption, STUDY_HELP, timeoutOption } from './options.js';
import { onNotice, print } from './output.js';
import { submitStudy } from './slurm-commands.js';

const SLURM_ONLY = ['tasks', 'partition', 'time', 'memory'] as const;

export function addRunCommand(program: Command): void {
  program
    .command('run')
    .description('run a study, or what its folder lacks, and write its tables and report')
    .argument('<study>', STUDY_HELP)
    .option('--out <dir>', 'the result folder (default: results/NAME)')
    .addOption(countOption('--replicates <n>', "in place of the scenario's count, for each cell"))
    .option('--precision <yaml>', 'add replicates until these Monte Carlo errors are met', (text) =>
      parseSettingValue(text, '--precision'),
    )
    .addOption(seedOption())
    .addOption(countOption('--workers <n>', 'workers (default: one for each core)'))
    .addOption(timeoutOption())
    .addOption(setOption())
    .option('--force', "replace the folder's results")
    .option('--no-report', 'write the tables only')
    .option('--shard <i/n>', 'run one share of the replicates, for `merge`')
    .addOption(new Option('--slurm', 'submit what is missing to Slurm').conflicts('shard'))
    .addOption(countOption('--tasks <n>', 'with --slurm: the most tasks in the array (default: 100)'))
    .option('--partition <name>', "with --slurm: sbatch's --partition")
    .option('--time <time>', "with --slurm: sbatch's --time, for each task")
    .option('--memory <size>', "with --slurm: sbatch's --mem, for each task")
    .action(async (study: string, options: SlurmOptions & { slurm?: boolean; shard?: string }) => {
      const stray = SLURM_ONLY.find((name) => options[name] !== undefined);
      if (!options.slurm && stray) throw new InputError(`--${stray} needs --slurm`);
      await (options.slurm ? submitStudy(study, options) : runHere(study, options));
    });
}

async function runHere(study: string, { shard, ...options }: RunOptions & { shard?: string }): Promise<void> {
  const [{ runStudy }, { progressDisplay }] = await Promise.all([
    import('../jobs/run-study.js'),
    import('./progress.js'),
  ]);
  const { update: onProgress, stop } = progressDisplay();
  if (shard === undefined) {
    await printRun(await runStudy(study, { ...options, onProgress, onNotice }).finally(stop));
    return;
  }
  const { runShard } = await import('../jobs/shards.js');
  const { folder, replicates } = await runShard(study, shard, { ...options, onProgress, onNotice }).finally(
    stop,
  );
  print(`Shard ${shard} is finished, with ${replicates} replicates: ${folder}`);
}

async function printRun(run: FinishedRun): Promise<void> {
  const { terminalSummary } = await import('../report/terminal-summary.js');
  const { precision, manifest } = run;
  process.stdout.write(`${terminalSummary(run).trimEnd()}\n\n`);
  if (precision) {
    const verdict = precision.met ? 'met after' : 'NOT met at the cap of';
    const lines = precision.targets.map(({ description, target, mcse, scenario, met }) => {
      const found = mcse === null ? 'no MCSE' : `MCSE ${formatNumber(mcse)}`;
      const place = manifest.cells.length > 1 ? ` in cell ${scenario}, the worst` : '';
      return `  ${description}: ${found}${place} (target ${target}${met ? '' : ', not met'})\n`;
    });
    process.stdout.write(`Precision ${verdict} ${manifest.replicates} replicates.\n${lines.join('')}\n`);
  }
  print(`Tables: ${run.folder}`);
  if (run.report !== undefined) print(`Report: ${run.report}`);
}

export function addMergeCommand(program: Command): void {
  program
    .command('merge')
    .description('join the shards of a run into one result folder')
    .argument('<dir...>', 'the folders that `run --shard` wrote')
    .requiredOption('--out <dir>', 'the result folder')
    .option('--force', "replace the folder's results")
    .option('--no-report', 'write the tables only')
    .action(async (folders: string[], options: RunOptions & { out: string }) => {
      const { mergeShards } = await import('../jobs/shards.js');
      await printRun(await mergeShards(folders, { ...options, onNotice }));
    });
}

export function addReportCommand(program: Command): void {
  program
    .command('report')
    .description("draw a result folder's report again from its tables")
    .argument('<dir>', 'a folder that `run` wrote')
    .option('--force', 'move aside any file of yours that is in the way')
    .action(async (folder: string, { force }: { force?: boolean }) => {
      const { writeReport } = await import('../jobs/write-report.js');
      print(`Report: ${await writeReport(folder, { force, onNotice })}`);
    });
}
