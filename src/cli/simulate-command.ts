import { join } from 'node:path';
import type { Command } from 'commander';
import type { SimulateOptions } from '../jobs/simulate.js';
import { countOption, replicateOption, seedOption, setOption, STUDY_HELP, timeoutOption } from './options.js';
import { print, printNotices, shellWord } from './output.js';
import { runWholeJob } from './whole-job.js';

export function addSimulateCommand(program: Command): void {
  program
    .command('simulate')
    .description("write one replicate's data set, each estimator's settings, and truth.csv")
    .argument('<study>', STUDY_HELP)
    .addOption(replicateOption())
    .requiredOption('--out <dir>', 'the folder to write')
    .addOption(countOption('--scenario <n>', 'the cell (default: 1)'))
    .addOption(seedOption())
    .addOption(setOption())
    .addOption(timeoutOption())
    .option('--force', 'replace files that differ')
    .action(async (study: string, options: SimulateOptions & { out: string; timeout?: number }) => {
      const { draws, estimators, notices } = await runWholeJob('simulate', options.timeout, study, options);
      const { out, replicate } = options;
      printNotices(notices);
      print(`Wrote replicate ${replicate} to ${out}`);
      for (const { setting, value } of draws) print(`  drawn: ${setting} = ${value}`);
      for (const { type, file } of estimators) {
        print(`  seatrial fit ${type} ${shellWord(out)} --settings ${shellWord(join(out, file))}`);
      }
    });
}
