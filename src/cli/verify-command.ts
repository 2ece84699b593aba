import { join } from 'node:path';
import type { Command } from 'commander';
import { reportingToJunit } from './junit-of-error.js';
import { timeoutOption, toleranceOption } from './options.js';
import { EXIT_NOT_PASSED, print } from './output.js';
import { addStudyOptions, verifiesStudy } from './verify-study-command.js';
import { runWholeJob } from './whole-job.js';

interface Flags {
  readonly scheme?: readonly string[];
  readonly baseline?: string;
  readonly tolerance?: number;
  readonly junit?: string;
  readonly json?: boolean;
  readonly out?: string;
  readonly force?: boolean;
  readonly timeout?: number;
}

export function addVerifyCommand(program: Command): void {
  addStudyOptions(program.command('verify'))
    .description("test FASST's numerical schemes against analytic solutions")
    .option(
      '--scheme <name|file>',
      'a name such as van-leer/heun/lie, or a module that exports a scheme (repeatable; default: all built in)',
      (source, earlier: readonly string[] | undefined) => [...(earlier ?? []), source],
    )
    .option('--baseline <dir>', 'fail if an error or an order is worse than in this earlier --out folder')
    .addOption(toleranceOption('with --baseline: the share by which one may be worse (default: 0.1)'))
    .option('--junit <file>', 'write every check and comparison to this JUnit .xml file')
    .option('--json', 'print every result as JSON')
    .option('--out <dir>', 'also write tables, figures and report.html')
    .option('--force', 'replace files that differ')
    .addOption(Object.assign(timeoutOption(), { description: 'after which the checks are given up' }))
    .action(async (flags: Flags) => {
      if (await verifiesStudy(flags)) return;
      const { scheme, json, out, force, timeout, baseline, tolerance, junit } = flags;
      const options = { schemes: scheme, out, force, baseline, tolerance, junit };
      const verification = await reportingToJunit(flags, () => runWholeJob('verify', timeout, options));
      const { verificationSummary } = await import('../report/verification-summary.js');
      print(json ? JSON.stringify(verification) : verificationSummary(verification, verification.baseline));
      const { isOwnBaseline } = await import('../jobs/verify.js');
      const isWritten = out !== undefined && (verification.passed || !isOwnBaseline(options));
      if (isWritten && !json) print(`Wrote ${join(out, 'report.html')}`);
      if (!verification.passed) process.exitCode = EXIT_NOT_PASSED;
    });
}
