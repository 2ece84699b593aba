import { join } from 'node:path';
import type { Command } from 'commander';
import { verify } from '../jobs/verify.js';
import { verificationSummary } from '../report/verification-summary.js';
import { EXIT_NOT_PASSED, onNotice, print } from './output.js';

interface Flags {
  readonly scheme?: readonly string[];
  readonly json?: boolean;
  readonly out?: string;
  readonly force?: boolean;
}

export function addVerifyCommand(program: Command): void {
  program
    .command('verify')
    .description("test FASST's numerical schemes against analytic solutions")
    .option(
      '--scheme <name|file>',
      'a name such as van-leer/heun/lie, or a module that exports a scheme (repeatable; default: all built in)',
      (source, earlier: readonly string[] | undefined) => [...(earlier ?? []), source],
    )
    .option('--json', 'print every result as JSON')
    .option('--out <dir>', 'also write tables, figures and report.html')
    .option('--force', 'replace files that differ')
    .action(async ({ scheme, json, out, force }: Flags) => {
      const verification = await verify({ schemes: scheme, out, force, onNotice });
      print(json ? JSON.stringify(verification) : verificationSummary(verification));
      if (out !== undefined && !json) print(`Wrote ${join(out, 'report.html')}`);
      if (!verification.passed) process.exitCode = EXIT_NOT_PASSED;
    });
}
