import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { accessing } from '../data/read-text.js';
import { InputError } from '../settings/input-error.js';
import { checkOutputFolder, textOfFile } from './output/folder-content.js';
import { OwnedFiles, putNamedFile, type Replacing } from './output/owned-files.js';
import { releasedFiles } from './output/released-files.js';

export type { Replacing };

export const PAGE_FILE = 'report.html';

interface Writing extends Replacing {
  /** Replace seatrial's own files even without `force`. */
  readonly redraws?: boolean;
}

export function openOutputFolder(folder: string, options: Replacing): OwnedFiles {
  checkOutputFolder(folder);
  const owned = new OwnedFiles(folder, options);
  if (!owned.hasList) owned.adopt(releasedFiles(folder));
  return owned;
}

/** For before the work: refuses a folder in which someone else's file has one of these names. */
export function checkFiles(folder: string, names: readonly string[], options: Replacing): void {
  openOutputFolder(folder, options).check(names);
}

function alreadyExists(path: string): InputError {
  return new InputError(`${path} already exists; write elsewhere, or add --force to replace it`);
}

/**
 * Writes files by relative name. Unless forced, it writes none if one is there with other content.
 * The figures of a page that is replaced go with it.
 */
export function writeFiles(folder: string, files: Readonly<Record<string, string>>, options: Writing): void {
  const owned = openOutputFolder(folder, options);
  const names = Object.keys(files);
  const changed = new Set(names.filter((name) => textOfFile(folder, name) !== files[name]));
  const mayReplace = options.force === true || options.redraws === true;
  const differing = mayReplace ? undefined : [...changed].find((name) => owned.has(name));
  if (differing !== undefined) throw alreadyExists(join(folder, differing));
  owned.check([...changed]);
  owned.adopt(names.filter((name) => !changed.has(name)));
  const figureFolders = names
    .filter((name) => name.endsWith(PAGE_FILE))
    .map((name) => `${name.slice(0, -PAGE_FILE.length)}figures/`);
  const isStale = (name: string): boolean =>
    !Object.hasOwn(files, name) && figureFolders.some((figures) => name.startsWith(figures));
  if (mayReplace) owned.remove(owned.names.filter(isStale));
  owned.write(Object.fromEntries([...changed].map((name) => [name, files[name]])));
}

/** For before the work: refuses the one file that a user names, if it could not be written. */
export function checkNamedFile(file: string, { force = false }: Replacing): void {
  const exists = existsSync(file);
  if (file === '' || file.endsWith('/') || (exists && statSync(file).isDirectory()))
    throw new InputError(`out: expected the name of a file, got "${file}"`);
  if (!exists || statSync(file).isFile()) checkOutputFolder(dirname(file));
  if (!force && exists) throw alreadyExists(file);
}

/** Such a file is there to be edited, and is on no list. One with other content is refused, or moved aside if forced. */
export function writeNamedFile(file: string, content: string, options: Replacing): void {
  const isFile = existsSync(file) && statSync(file).isFile();
  if (isFile && accessing(file, () => readFileSync(file, 'utf8')) === content) return;
  checkNamedFile(file, options);
  putNamedFile(file, content, options);
}
