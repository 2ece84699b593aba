import { createHash } from 'node:crypto';
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve, sep } from 'node:path';
import type { createJiti, Jiti, JitiOptions } from 'jiti';
import { messageOf, settingError } from '../settings/input-error.js';
import { limitedCall, overran, START_UP_SECONDS } from './call-limit.js';
import { contained, containedUntilSettled } from './containment.js';
import { awaitsAtTop, evaluateAwaiting } from './top-level-await.js';

export interface LoadedModule {
  readonly exported: unknown;
  /** Of the file and of those that it imports, apart from installed packages. */
  readonly sha256: string;
  readonly files: readonly string[];
}

export const MODULE_FILE = /\.[cm]?[jt]s$/;

const require = createRequire(import.meta.url);
const loaded = new Map<string, LoadedModule>();
/** The modules with a top-level await that have been asked for, each with its error if it could not be loaded. */
const awaiting = new Map<string, { readonly error: unknown } | undefined>();

export function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

/** By content alone, so that it is the same wherever the files lie. */
export function hashOfFiles(files: readonly string[]): string {
  const hashOf = (content: string | Buffer): string => createHash('sha256').update(content).digest('hex');
  const hashes = files.map((file) => hashOf(readFileSync(file)));
  return hashes.length === 1 ? hashes[0] : hashOf(hashes.sort().join());
}

/** A thread keeps a module once loaded. A new job starts with this, so that it sees any edits. */
export function forgetEditedModules(): void {
  for (const [file, { files, sha256 }] of loaded) {
    if (!files.every(isFile) || hashOfFiles(files) !== sha256) loaded.delete(file);
  }
}

/** Throws a SettingError if the file is missing or cannot be run. */
export function loadModule(path: string, folder: string): LoadedModule {
  const file = resolve(folder, path);
  let module = loaded.get(file);
  if (module) return module;
  if (!MODULE_FILE.test(path))
    throw settingError([], `${path}: expected a JavaScript or TypeScript file, such as ./mine.ts`);
  if (!isFile(file)) throw settingError([], `${path}: no such file (looked for ${file})`);
  try {
    const failure = awaiting.get(file);
    if (failure) throw failure.error;
    module = evaluate(file);
  } catch (error) {
    const reason = messageOf(error).split('Require stack')[0].trim().replace(/\s+/g, ' ');
    throw settingError([], `${path}: cannot be loaded: ${reason}`);
  }
  loaded.set(file, module);
  return module;
}

/** Runs the action, and again once any modules with a top-level await that it asked for have loaded. */
export async function withAwaitedModules<Result>(
  action: () => Result | Promise<Result>,
  seconds?: number,
): Promise<Result> {
  const pending = (): string[] => [...awaiting].flatMap(([file, failure]) => (failure ? [] : file));
  const tried = new Map<string, { readonly error: unknown }>();
  for (;;) {
    awaiting.clear();
    for (const [file, failure] of tried) awaiting.set(file, failure);
    // Up to its first await, an async function runs at once.
    const attempt = (async () => action())();
    const files = pending();
    awaiting.clear();
    if (files.length === 0) return attempt;
    await attempt.catch(() => undefined);
    for (const file of files) {
      try {
        loaded.set(file, await evaluateInTime(file, seconds));
      } catch (error) {
        tried.set(file, { error });
      }
    }
  }
}

function jitiFor(file: string, options: JitiOptions = {}): Jiti {
  // On demand, since most runs have no module.
  return (require('jiti') as { createJiti: typeof createJiti }).createJiti(file, {
    fsCache: false,
    ...options,
  });
}

/** Follows what a module's loading adds to Node's cache. */
function ownFilesOf(file: string): {
  moduleOf: (exports: unknown, more?: Iterable<string>) => LoadedModule;
  forget: () => void;
} {
  const known = new Set(Object.keys(require.cache));
  const isOwn = (path: string): boolean =>
    resolve(path) === file || !resolve(path).split(sep).includes('node_modules');
  const cached = (): string[] => Object.keys(require.cache).filter((path) => !known.has(path) && isOwn(path));
  return {
    moduleOf(exports, more = []) {
      const files = [...new Set([file, ...cached(), ...more].filter(isOwn).map((path) => resolve(path)))];
      const exported: unknown = Reflect.get(Object(exports) as object, 'default') ?? exports;
      return { exported, files, sha256: hashOfFiles(files) };
    },
    // So the next module to import one of them reads it afresh, and counts it in its own hash.
    forget() {
      for (const path of cached()) Reflect.deleteProperty(require.cache, path);
    },
  };
}

function evaluate(given: string): LoadedModule {
  const file = realpathSync(given);
  const compile = jitiFor(file).options.transform;
  // Looked for, since as plain code `await (x)` is a call, whose error the module might catch.
  const transform: JitiOptions['transform'] = (options) => {
    const compiled = compile?.(options) ?? { code: options.source };
    if (options.async === true || !awaitsAtTop(compiled.code)) return compiled;
    awaiting.set(given, undefined);
    throw new Error(
      'it has a top-level await, which a synchronous function cannot wait for. Use the command, or read files with readFileSync',
    );
  };
  awaiting.delete(given);
  const jiti = jitiFor(file, { transform });
  const own = ownFilesOf(file);
  const run = (): unknown => jiti.evalModule(readFileSync(file, 'utf8'), { filename: file });
  try {
    const exports = contained(() => limitedCall(() => file, START_UP_SECONDS, run));
    if (awaiting.has(given)) throw new Error('it requires a file with a top-level await');
    return own.moduleOf(exports);
  } finally {
    own.forget();
  }
}

async function evaluateInTime(given: string, seconds: number | undefined): Promise<LoadedModule> {
  const file = realpathSync(given);
  const [own, files] = [ownFilesOf(file), new Set<string>()];
  let giveUp: (error: Error) => void;
  const limit = new Promise<never>((_, reject) => (giveUp = reject));
  const onIdle = (): void => {
    giveUp(new Error('its top-level await never ends'));
  };
  const onLate = (): void => {
    giveUp(new Error(overran(seconds ?? Infinity)));
  };
  const timer =
    seconds === undefined ? undefined : setTimeout(onLate, 1000 * (seconds + START_UP_SECONDS)).unref();
  process.once('beforeExit', onIdle);
  try {
    const exports = await containedUntilSettled(() =>
      Promise.race([evaluateAwaiting(jitiFor, file, files), limit]),
    );
    return own.moduleOf(exports, files);
  } finally {
    clearTimeout(timer);
    process.off('beforeExit', onIdle);
    own.forget();
  }
}
