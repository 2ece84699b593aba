import { createHash } from 'node:crypto';
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve, sep } from 'node:path';
import type { createJiti } from 'jiti';
import { messageOf, settingError } from '../settings/input-error.js';
import { contained } from './user-call.js';

export interface LoadedModule {
  readonly exported: unknown;
  /** Of the file and of those that it imports, apart from installed packages. */
  readonly sha256: string;
  readonly files: readonly string[];
}

export const MODULE_FILE = /\.[cm]?[jt]s$/;

const require = createRequire(import.meta.url);
const loaded = new Map<string, LoadedModule>();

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
    module = evaluate(realpathSync(file));
  } catch (error) {
    const reason = messageOf(error).split('Require stack')[0].trim().replace(/\s+/g, ' ');
    throw settingError([], `${path}: cannot be loaded: ${reason}`);
  }
  loaded.set(file, module);
  return module;
}

function evaluate(file: string): LoadedModule {
  // On demand, since most runs have no module.
  const jiti = (require('jiti') as { createJiti: typeof createJiti }).createJiti(file, { fsCache: false });
  const known = new Set(Object.keys(require.cache));
  const ownFiles = (): string[] =>
    Object.keys(require.cache)
      .filter((path) => !known.has(path))
      .filter((path) => resolve(path) === file || !resolve(path).split(sep).includes('node_modules'));
  try {
    const exports = contained(() => jiti.evalModule(readFileSync(file, 'utf8'), { filename: file }));
    const files = [...new Set([file, ...ownFiles().map((path) => resolve(path))])];
    const exported: unknown = Reflect.get(Object(exports) as object, 'default') ?? exports;
    return { exported, files, sha256: hashOfFiles(files) };
  } finally {
    // So the next module to import one of them reads it afresh, and counts it in its own hash.
    for (const path of ownFiles()) Reflect.deleteProperty(require.cache, path);
  }
}
