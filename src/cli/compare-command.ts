import type { Command } from 'commander';
import { DEFAULT_TOLERANCE } from '../comparison/comparison.js';
import type { CompareOptions } from '../jobs/compare.js';
import { InputError } from '../settings/input-error.js';
import { reportingToJunit } from './junit-of-error.js';
import { toleranceOption } from './options.js';
import { EXIT_NOT_PASSED, onNotice, print } from './output.js';

interface Flags extends CompareOptions {
  readonly json?: boolean;
  readonly junit?: string;
}

export function addCompareCommand(program: Command): void {
  program
    .command('compare')
    .description('find which results moved between two runs, or what got worse between two verify folders')
    .argument('<a>', 'the result folder to compare against')
    .argument('<b>', 'the result folder under test')
    .addOption(
      toleranceOption(
        `the relative change that does not matter (default: ${DEFAULT_TOLERANCE}, or 0.1 for verify folders)`,
      ),
    )
    .option('--strict', 'fail if any one replicate is beyond the tolerance, or any fit changes status')
    .option('--json', 'print the whole comparison as a line of JSON')
    .option('--out <dir>', 'write every result to comparison.csv in this folder')
    .option('--junit <file>', 'for verify folders: write every check and comparison to this JUnit .xml file')
    .option('--force', 'replace a comparison.csv that is already there')
    .action(async (a: string, b: string, options: Flags) => {
      const { isVerifyFolder } = await import('../comparison/verification-files.js');
      if ([a, b].some(isVerifyFolder)) return compareVerifyFolders(a, b, options);
      if (options.junit !== undefined)
        throw new InputError('--junit is for two folders that `seatrial verify --out` wrote');
      const { compare } = await import('../jobs/compare.js');
      const { comparisonSummary } = await import('../report/comparison-summary.js');
      const comparison = compare(a, b, { ...options, onNotice });
      print(options.json ? JSON.stringify(comparison) : comparisonSummary(comparison));
      if (!comparison.passed) process.exitCode = EXIT_NOT_PASSED;
    });
}

async function compareVerifyFolders(a: string, b: string, flags: Flags): Promise<void> {
  if (flags.strict) throw new InputError('--strict is for runs; for verify folders, use --tolerance 0');
  const { compareVerifications } = await import('../jobs/compare-verifications.js');
  const { baselineSummary } = await import('../report/baseline-tables.js');
  const comparison = await reportingToJunit(flags, () => compareVerifications(a, b, { ...flags, onNotice }));
  print(flags.json ? JSON.stringify(comparison) : baselineSummary(comparison));
  if (!comparison.passed) process.exitCode = EXIT_NOT_PASSED;
}
