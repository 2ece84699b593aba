import { existsSync, statSync } from 'node:fs';
import {
  againstBaseline,
  type BaselineComparison,
  checkBaselineTolerance,
  DEFAULT_BASELINE_TOLERANCE,
} from '../comparison/baseline.js';
import { readRecord } from '../comparison/verification-files.js';
import { type Replacing, writeFiles } from '../harness/output-folder.js';
import { checkOutputFolder } from '../harness/output/folder-content.js';
import { forgetEditedModules, withAwaitedModules } from '../plugins/load-module.js';
import { pluggedScheme, type SchemeDefinition, type SchemeModule } from '../plugins/plugged-scheme.js';
import { loadScheme } from '../plugins/scheme-module.js';
import { junitXml } from '../report/junit.js';
import { InputError, SettingError } from '../settings/input-error.js';
import { suggest } from '../settings/suggest.js';
import { builtInSchemes, type Scheme } from '../transport/scheme.js';
import { recordOf } from '../verification/record.js';
import { type Verification as Checked, verificationOf } from '../verification/verification.js';
import { checkJunitFile, writeJunitFile } from './compare-verifications.js';

export type { SchemeDefinition, SchemeModule };

export interface Verification extends Checked {
  /** Given a baseline. `passed` then covers it too. */
  readonly baseline?: BaselineComparison;
}

export interface VerifyOptions extends Replacing {
  /** Each is a built-in name, the path of a module that exports a scheme, or a scheme. Default: all the built-in ones. */
  readonly schemes?: readonly (string | SchemeModule)[];
  /** A folder for the tables, figures and page. Default: write nothing. */
  readonly out?: string;
  /** A folder that an earlier `out` wrote. The result does not pass if an error or an order is worse than there. */
  readonly baseline?: string;
  /** The share by which an error may rise over the baseline's, or an order fall. Default: 0.1. */
  readonly tolerance?: number;
  /** A file for every check and comparison, as JUnit XML. */
  readonly junit?: string;
}

/** Tests FASST's numerical schemes against analytic solutions, and against a baseline if there is one. */
export async function verify(options: VerifyOptions = {}): Promise<Verification> {
  const { schemes, out, baseline, tolerance = DEFAULT_BASELINE_TOLERANCE, junit, ...replacing } = options;
  checkOptions(options);
  const earlier = baseline === undefined ? undefined : readRecord(baseline);
  const own = verificationOf(schemes ? await chosenSchemes(schemes) : builtInSchemes());
  const record = recordOf(own);
  const comparison = earlier && againstBaseline(earlier, record, tolerance);
  const verification = comparison
    ? { ...own, passed: own.passed && comparison.passed, baseline: comparison }
    : own;
  if (junit !== undefined) writeJunitFile(junit, junitXml(record, comparison), replacing);
  if (out === undefined) return verification;
  if (isOwnBaseline(options) && !verification.passed) {
    replacing.onNotice?.(`${out} is the baseline and this run did not pass, so it is left as it was.`);
    return verification;
  }
  // Loaded on demand, like every user of the plotting libraries.
  const { verificationFiles } = await import('../report/verification-page.js');
  writeFiles(out, verificationFiles(own, comparison), replacing);
  return verification;
}

/** Whether a run would write over its baseline, which only one that passes may do. */
export function isOwnBaseline({ out, baseline }: VerifyOptions): boolean {
  if (out === undefined || baseline === undefined || !existsSync(out) || !existsSync(baseline)) return false;
  const [first, second] = [out, baseline].map((folder) => statSync(folder, { bigint: true }));
  return first.dev === second.dev && first.ino === second.ino;
}

function checkOptions(options: VerifyOptions): void {
  const { out, baseline, tolerance, junit, force } = options;
  if (tolerance !== undefined) {
    if (baseline === undefined) throw new InputError('tolerance: has no effect without a baseline');
    checkBaselineTolerance(tolerance);
  }
  if (out !== undefined) checkOutputFolder(out);
  if (junit !== undefined) checkJunitFile(junit);
  if (isOwnBaseline(options) && force !== true)
    throw new InputError(
      'out is the baseline itself; write elsewhere, or add --force to replace it if this run passes',
    );
}

async function chosenSchemes(sources: readonly (string | SchemeModule)[]): Promise<Scheme[]> {
  if (sources.length === 0) throw new InputError('schemes: expected at least one');
  forgetEditedModules();
  const chosen: Scheme[] = [];
  for (const [index, source] of sources.entries()) {
    const scheme = typeof source === 'string' ? await named(source) : checked(source, `scheme ${index + 1}`);
    if (chosen.some(({ name }) => name === scheme.name))
      throw new InputError(`two schemes are called "${scheme.name}"; expected each name once`);
    chosen.push(scheme);
  }
  return chosen;
}

async function named(source: string): Promise<Scheme> {
  const builtIn = builtInSchemes();
  const scheme = builtIn.find(({ name }) => name === source);
  if (scheme) return scheme;
  if (existsSync(source)) return (await withAwaitedModules(() => loadScheme(source, '.'))).scheme;
  if (/\.\w+$/.test(source)) throw new InputError(`${source}: no such file`);
  const names = builtIn.map(({ name }) => name);
  throw new InputError(`No scheme or file is called "${source}". ${suggest(source, names)}`);
}

function checked(definition: unknown, place: string): Scheme {
  try {
    return pluggedScheme(definition);
  } catch (error) {
    throw error instanceof SettingError
      ? new InputError(error.message.replace(/^/gm, () => `${place}: `))
      : error;
  }
}
