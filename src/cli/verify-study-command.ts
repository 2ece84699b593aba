import { join } from 'node:path';
import type { Command } from 'commander';
import type { VerifyStudyOptions } from '../jobs/verify-study.js';
import { InputError } from '../settings/input-error.js';
import { countOption, seedOption, setOption } from './options.js';
import { EXIT_NOT_PASSED, print } from './output.js';
import { runWholeJob } from './whole-job.js';

export interface StudyFlags extends Omit<VerifyStudyOptions, 'schemes'> {
  readonly study?: string;
  readonly scheme?: readonly string[];
  readonly json?: boolean;
  readonly timeout?: number;
}

const NEED_STUDY = ['scenario', 'seed', 'set'];
const NEED_NO_STUDY = ['baseline', 'junit', 'tolerance'];

export function addStudyOptions(verify: Command): Command {
  return verify
    .option('--study <study>', "estimate the numerical error of this study's or preset's stock instead")
    .addOption(countOption('--scenario <n>', 'with --study: one cell (default: all)'))
    .addOption(seedOption())
    .addOption(setOption());
}

/** Does the work of `verify --study`, and says whether that was asked for. */
export async function verifiesStudy(flags: StudyFlags): Promise<boolean> {
  const { study, scheme, json, timeout, out, force, scenario, seed, set } = flags;
  const stray = (study === undefined ? NEED_STUDY : NEED_NO_STUDY).find((flag) => flag in flags);
  if (stray !== undefined)
    throw new InputError(`--${stray} ${study === undefined ? 'needs' : 'does not go with'} --study`);
  if (study === undefined) return false;
  const options = { schemes: scheme, out, force, scenario, seed, set };
  const verification = await runWholeJob('verifyStudy', timeout, study, options);
  const { stockErrorSummary } = await import('../report/stock-error-tables.js');
  print(json ? JSON.stringify(verification) : stockErrorSummary(verification));
  if (out !== undefined && !json) print(`Wrote ${join(out, 'report.html')}`);
  if (!verification.passed) process.exitCode = EXIT_NOT_PASSED;
  return true;
}
