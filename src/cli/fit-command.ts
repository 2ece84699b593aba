import type { Command } from 'commander';
import { checkOutputFolder, writeFiles } from '../harness/output-folder.js';
import { fitEach } from '../jobs/fit-each.js';
import type { Fit, FitOptions } from '../jobs/fit.js';
import { fitSummary } from '../report/fit-summary.js';
import { fitTables } from '../report/fit-tables.js';
import { countOption, setOption } from './options.js';
import { EXIT_BAD_INPUT, EXIT_NOT_PASSED, print, printError, printNotices } from './output.js';

interface Flags extends Pick<FitOptions, 'set'> {
  readonly settings?: string;
  readonly json?: boolean;
  readonly se: boolean;
  readonly workers?: number;
  readonly out?: string;
  readonly force?: boolean;
}

export function addFitCommand(program: Command): void {
  program
    .command('fit')
    .description('fit an estimator to data sets')
    .argument('<estimator>', 'see `seatrial list`')
    .argument('<data...>', 'folders of CSV tables, or files with year, catch and cpue')
    .option('--settings <file>', "YAML or JSON (default: the folder's ESTIMATOR.yaml)")
    .addOption(setOption())
    .option('--json', 'print a line of JSON for each data set')
    .option('--no-se', 'skip the standard errors')
    .addOption(countOption('--workers <n>', 'worker threads, for many data sets (default: 1)'))
    .option('--out <dir>', 'also write the fits as tables')
    .option('--force', 'replace files in that folder')
    .action(fitAndPrint);
}

async function fitAndPrint(type: string, paths: string[], flags: Flags): Promise<void> {
  const { settings, set, json, se, workers, out, force = false } = flags;
  if (out !== undefined) checkOutputFolder(out);
  const kept: Fit[] = [];
  const refusals = new Set<string>();
  let allConverged = true;
  for await (const result of fitEach(type, paths, { settings, set, standardErrors: se, workers })) {
    if ('refusal' in result) {
      if (!refusals.has(result.refusal)) printError(result.refusal);
      refusals.add(result.refusal);
      continue;
    }
    printNotices(paths.length > 1 ? noticesNamingData(result) : result.notices);
    print(json ? JSON.stringify(result) : `${paths.length > 1 ? '\n' : ''}${fitSummary(result)}`);
    allConverged &&= result.status === 'converged';
    if (out !== undefined) kept.push(result);
  }
  if (out !== undefined && kept.length > 0) writeFiles(out, fitTables(kept), force);
  if (refusals.size > 0) process.exitCode = EXIT_BAD_INPUT;
  else if (!allConverged) process.exitCode = EXIT_NOT_PASSED;
}

function noticesNamingData({ data = '', notices }: Fit): string[] {
  return notices.map((notice) => (notice.startsWith(data) ? notice : `${data}: ${notice}`));
}
