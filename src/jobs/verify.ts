import { existsSync } from 'node:fs';
import { type Replacing, writeFiles } from '../harness/output-folder.js';
import { checkOutputFolder } from '../harness/output/folder-content.js';
import { forgetEditedModules, withAwaitedModules } from '../plugins/load-module.js';
import { pluggedScheme, type SchemeDefinition, type SchemeModule } from '../plugins/plugged-scheme.js';
import { loadScheme } from '../plugins/scheme-module.js';
import { InputError, SettingError } from '../settings/input-error.js';
import { suggest } from '../settings/suggest.js';
import { builtInSchemes, type Scheme } from '../transport/scheme.js';
import { type Verification, verificationOf } from '../verification/verification.js';

export type { SchemeDefinition, SchemeModule, Verification };

export interface VerifyOptions extends Replacing {
  /** Each is a built-in name, the path of a module that exports a scheme, or a scheme. Default: all the built-in ones. */
  readonly schemes?: readonly (string | SchemeModule)[];
  /** A folder for the tables, figures and page. Default: write nothing. */
  readonly out?: string;
}

/** Tests FASST's numerical schemes against analytic solutions. */
export async function verify({ schemes, out, ...replacing }: VerifyOptions = {}): Promise<Verification> {
  if (out !== undefined) checkOutputFolder(out);
  const verification = verificationOf(schemes ? await chosenSchemes(schemes) : builtInSchemes());
  if (out !== undefined) {
    // Loaded on demand, like every user of the plotting libraries.
    const { verificationFiles } = await import('../report/verification-page.js');
    writeFiles(out, verificationFiles(verification), replacing);
  }
  return verification;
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
