import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { accessing } from '../data/read-text.js';
import { InputError } from '../settings/input-error.js';

/** A user's name as one file name: whatever could mean a path, or upset a file system, is percent-encoded. */
export function safeFileName(name: string): string {
  return name.replace(/^\.|[^\p{L}\p{N} ._-]/gu, (character) =>
    [...Buffer.from(character)]
      .map((byte) => `%${byte.toString(16).padStart(2, '0').toUpperCase()}`)
      .join(''),
  );
}

/** Refuses a folder that could not be made or written to. It makes nothing. */
export function checkOutputFolder(folder: string): void {
  if (folder === '') throw new InputError('out: expected the name of a folder, got nothing');
  let nearest = folder;
  while (!existsSync(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
  if (!accessing(nearest, () => statSync(nearest)).isDirectory()) {
    throw new InputError(`${nearest}: expected a folder to write to, found a file.`);
  }
  accessing(nearest, () => {
    accessSync(nearest, constants.W_OK);
  });
}

/** What an output folder holds so far. */
export function filesIn(folder: string): string[] {
  checkOutputFolder(folder);
  return existsSync(folder) ? accessing(folder, () => readdirSync(folder)) : [];
}

/** Writes files by relative name. Unless forced, it writes none if one is there with other content. */
export function writeFiles(folder: string, files: Readonly<Record<string, string>>, force: boolean): void {
  checkOutputFolder(folder);
  const entries = Object.entries(files).map(([name, content]) => ({ path: join(folder, name), content }));
  for (const { path, content } of force ? [] : entries) {
    if (existsSync(path) && accessing(path, () => readFileSync(path, 'utf8')) !== content) {
      throw new InputError(`${path} already exists; write elsewhere, or add --force to replace it`);
    }
  }
  for (const { path, content } of entries) {
    accessing(path, () => {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, content);
    });
  }
}
