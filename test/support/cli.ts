import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { parse } from 'csv-parse/sync';

/** The built command. Worker threads cannot load TypeScript, so whatever starts them runs from dist/. */
export const COMMAND = resolve(import.meta.dirname, '../../dist/cli/main.js');

export function seatrial(folder, ...words) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...words], {
    cwd: folder,
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}

/** A table's rows as text, by column name. */
export function rowsOf(folder, file) {
  return parse(readFileSync(join(folder, file)), { columns: true });
}

/** Every file under a folder, by relative name. */
export function contentsOf(folder) {
  return Object.fromEntries(
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name))
      .map((path) => [relative(folder, path), readFileSync(path, 'utf8')]),
  );
}
