import type { Command } from 'commander';
import type { RunOptions } from '../jobs/run-study.js';
import { terminalSummary } from '../report/terminal-summary.js';
import { countOption, seedOption, setOption, STUDY_HELP } from './options.js';
import { print } from './output.js';

export function addRunCommand(program: Command): void {
  program
    .command('run')
    .description('run a study, and write its tables and report')
    .argument('<study>', STUDY_HELP)
    .option('--out <dir>', 'the result folder (default: results/NAME)')
    .addOption(countOption('--replicates <n>', "in place of the scenario's count, for each cell"))
    .addOption(seedOption())
    .addOption(countOption('--workers <n>', 'worker threads (default: one for each core)'))
    .addOption(setOption())
    .option('--force', 'replace results that this run would not reproduce')
    .option('--no-report', 'write the tables only')
    .action(async (study: string, options: RunOptions) => {
      const [{ runStudy }, { progressDisplay }] = await Promise.all([
        import('../jobs/run-study.js'),
        import('./progress.js'),
      ]);
      const { update, stop } = progressDisplay();
      const run = await runStudy(study, { ...options, onProgress: update }).finally(stop);
      print(`${terminalSummary(run).trimEnd()}\n\nTables: ${run.folder}`);
      if (run.report !== undefined) print(`Report: ${run.report}`);
    });
}

export function addReportCommand(program: Command): void {
  program
    .command('report')
    .description("draw a result folder's report again from its tables")
    .argument('<dir>', 'a folder that `run` wrote')
    .action(async (folder: string) => {
      const { writeReport } = await import('../jobs/write-report.js');
      print(`Report: ${await writeReport(folder)}`);
    });
}
