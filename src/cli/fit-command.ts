import type { Command } from 'commander';
import { DEFAULT_COUNTS, type DiagnosticOptions } from '../estimators/diagnostics/request.js';
import { checkOutputFolder } from '../harness/output/folder-content.js';
import type { Fit, FitOptions } from '../jobs/fit.js';
import { fitProgress } from './fit-progress.js';
import { countOption, seedOption, setOption, timeoutOption } from './options.js';
import { EXIT_BAD_INPUT, EXIT_NOT_PASSED, onNotice, print, printError, printNotices } from './output.js';

interface Flags extends Pick<FitOptions, 'set'>, DiagnosticOptions {
  readonly settings?: string;
  readonly json?: boolean;
  readonly se: boolean;
  readonly workers?: number;
  readonly timeout?: number;
  readonly out?: string;
  readonly force?: boolean;
}

export function addFitCommand(program: Command): void {
  const { retrospective, hindcast, jitter } = DEFAULT_COUNTS;
  program
    .command('fit')
    .description('fit an estimator to data sets')
    .argument('<estimator>', 'see `seatrial list`')
    .argument(
      '<data...>',
      'folders of tables or Lowestoft files, workbooks, ASPIC files, or files with year, catch and cpue',
    )
    .option('--settings <file>', "YAML or JSON (default: the folder's ESTIMATOR.yaml)")
    .addOption(setOption())
    .option('--json', 'print a line of JSON for each data set')
    .option('--no-se', 'skip the standard errors')
    .addOption(countOption('--workers <n>', 'workers, for many data sets (default: 1)'))
    .addOption(timeoutOption())
    .addOption(
      countOption('--retrospective [n]', `refit without the last 1 to n years (default: ${retrospective})`),
    )
    .addOption(
      countOption('--hindcast [n]', `predict the indices of the last n years (default: ${hindcast})`),
    )
    .addOption(countOption('--jitter [n]', `refit from n scattered starts (default: ${jitter})`))
    .addOption(Object.assign(seedOption(), { description: 'of the jitter (default: 1)' }))
    .option(
      '--profile <name[=from:to[:steps]]>',
      'the objective over a parameter or a numeric setting (repeatable)',
      (text, earlier: readonly string[] | undefined) => [...(earlier ?? []), text],
    )
    .option('--runs-test', "test each index's residuals (comes with any other diagnostic)")
    .option('--diagnostics', 'all of these diagnostics, with their defaults')
    .option('--out <dir>', 'also write tables, and a page of figures for each data set')
    .option('--force', 'replace files in that folder')
    .action(fitAndPrint);
}

async function fitAndPrint(type: string, paths: string[], flags: Flags): Promise<void> {
  const { json, se, out, force = false, ...options } = flags;
  if (out !== undefined) checkOutputFolder(out);
  const [{ fitEach }, { pageFolder, writeFits }, { fitSummary }] = await Promise.all([
    import('../jobs/fit-each.js'),
    import('../jobs/fit-files.js'),
    import('../report/fit-summary.js'),
  ]);
  const kept = new Map<string, Fit>();
  const refusals = new Set<string>();
  let allConverged = true;
  let position = -1;
  const progress = fitProgress();
  for await (const result of fitEach(type, paths, { ...options, standardErrors: se, progress })) {
    position++;
    if ('refusal' in result) {
      if (!refusals.has(result.refusal)) printError(result.refusal);
      refusals.add(result.refusal);
      continue;
    }
    printNotices(paths.length > 1 ? noticesNamingData(result) : result.notices);
    print(json ? JSON.stringify(result) : `${paths.length > 1 ? '\n' : ''}${fitSummary(result)}`);
    allConverged &&= result.status === 'converged';
    if (out !== undefined) kept.set(paths.length > 1 ? pageFolder(position, paths[position]) : '', result);
  }
  if (out !== undefined && kept.size > 0) {
    const pages = await writeFits(out, kept, { force, onNotice });
    printNotices(pages.map((page) => `Wrote ${page}.`));
  }
  if (refusals.size > 0) process.exitCode = EXIT_BAD_INPUT;
  else if (!allConverged) process.exitCode = EXIT_NOT_PASSED;
}

function noticesNamingData({ data = '', notices }: Fit): string[] {
  return notices.map((notice) => (notice.startsWith(data) ? notice : `${data}: ${notice}`));
}
