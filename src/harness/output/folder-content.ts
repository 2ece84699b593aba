// Looking into an output folder. What cannot be read is an error here, and never taken to be absent.
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  lstatSync,
  openSync,
  readdirSync,
  readSync,
  type Stats,
  statSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import type { z } from 'zod';
import { accessing } from '../../data/read-text.js';
import { InputError } from '../../settings/input-error.js';

/** Refuses a folder that could not be made or written to. It makes nothing. */
export function checkOutputFolder(folder: string): void {
  if (folder === '') throw new InputError('out: expected the name of a folder, got nothing');
  let nearest = folder;
  while (!existsSync(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
  if (!accessing(nearest, () => statSync(nearest)).isDirectory()) {
    throw new InputError(`${nearest}: expected a folder to write to, found a file.`);
  }
  accessing(nearest, () => {
    accessSync(nearest, constants.W_OK | constants.X_OK);
  });
}

/** Of a link itself, and not of what it points to. */
export function entryAt(path: string): Stats | undefined {
  return accessing(path, () => {
    try {
      return lstatSync(path, { throwIfNoEntry: false });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOTDIR') return undefined;
      throw error;
    }
  });
}

/** Sorted. Empty if there is no such folder. */
export function filesIn(folder: string): string[] {
  return folder !== '' && entryAt(`${folder}/`)?.isDirectory()
    ? accessing(folder, () => readdirSync(folder)).sort()
    : [];
}

/** The folders on the way to a relative name, outermost first: `a` and `a/b` for `a/b/c`. */
export function foldersAbove(name: string): string[] {
  return [...name.matchAll(/\//g)].map(({ index }) => name.slice(0, index));
}

/** Whether a relative name is reached without a link, and so lies within the folder. */
export function isWithin(folder: string, name: string): boolean {
  return foldersAbove(name).every((above) => entryAt(join(folder, above))?.isDirectory());
}

export function isPlainFile(folder: string, name: string): boolean {
  return isWithin(folder, name) && entryAt(join(folder, name))?.isFile() === true;
}

/** The first bytes of a file, as text. Undefined unless it is a plain file. */
export function startOfFile(folder: string, name: string, bytes = 1024): string | undefined {
  if (!isPlainFile(folder, name)) return undefined;
  const path = join(folder, name);
  return accessing(path, () => {
    const descriptor = openSync(path, 'r');
    try {
      const buffer = Buffer.allocUnsafe(Math.min(bytes, statSync(path).size));
      return buffer.toString('utf8', 0, readSync(descriptor, buffer));
    } finally {
      closeSync(descriptor);
    }
  });
}

export function textOfFile(folder: string, name: string): string | undefined {
  return startOfFile(folder, name, Infinity);
}

/** Undefined unless it is a plain file of JSON in this form. */
export function recordIn<Value>(folder: string, name: string, schema: z.ZodType<Value>): Value | undefined {
  const text = textOfFile(folder, name);
  try {
    return schema.parse(JSON.parse(text ?? ''));
  } catch {
    return undefined;
  }
}
