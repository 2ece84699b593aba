import { type Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_TOLERANCE } from '../comparison/comparison.js';
import type { CompareOptions } from '../jobs/compare.js';
import { EXIT_NOT_PASSED, onNotice, print } from './output.js';

export function addCompareCommand(program: Command): void {
  program
    .command('compare')
    .description('find which results moved between two runs, and fail if any did')
    .argument('<a>', 'the result folder to compare against')
    .argument('<b>', 'the result folder under test')
    .addOption(
      new Option(
        '--tolerance <x>',
        `the relative change that does not matter (default: ${DEFAULT_TOLERANCE})`,
      ).argParser((text) => {
        if (text.trim() === '' || Number.isNaN(Number(text)))
          throw new InvalidArgumentError('Expected a share, such as 0.01 for 1%.');
        return Number(text);
      }),
    )
    .option('--strict', 'fail if any one replicate is beyond the tolerance, or any fit changes status')
    .option('--json', 'print the whole comparison as a line of JSON')
    .option('--out <dir>', 'write every result to comparison.csv in this folder')
    .option('--force', 'replace a comparison.csv that is already there')
    .action(async (a: string, b: string, options: CompareOptions & { json?: boolean }) => {
      const { compare } = await import('../jobs/compare.js');
      const { comparisonSummary } = await import('../report/comparison-summary.js');
      const comparison = compare(a, b, { ...options, onNotice });
      print(options.json ? JSON.stringify(comparison) : comparisonSummary(comparison));
      if (!comparison.passed) process.exitCode = EXIT_NOT_PASSED;
    });
}
