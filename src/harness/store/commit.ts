import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { accessing } from '../../data/read-text.js';
import { MANAGEMENT_TABLES } from '../management-tables.js';
import { hasManagement, MANIFEST_FILE, readManifest } from '../manifest.js';
import { LOOP_TABLES, type ReplicateTable } from '../replicate-tables.js';
import { headerOf, JOURNAL_FILE } from './part.js';
import type { Piece } from './pieces.js';
import { clearSide, sideOf } from './side-folder.js';

export const MANAGEMENT_FILES = Object.keys({ ...LOOP_TABLES, ...MANAGEMENT_TABLES }).map(
  (table) => `${table}.csv`,
);

const READY = 'ready';
const COPY_BYTES = 2 ** 20;

/** Writes the pieces' rows, in the order given, as whole tables in a new folder. */
export function joinPieces(
  target: string,
  tables: readonly ReplicateTable[],
  pieces: readonly Piece[],
  onRead: () => void,
): void {
  const buffer = Buffer.allocUnsafe(COPY_BYTES);
  accessing(target, () => {
    mkdirSync(target);
  });
  for (const table of tables) {
    withFile(join(target, `${table}.csv`), 'wx', (output) => {
      writeFileSync(output, headerOf(table));
      for (const { folder, ranges } of pieces) {
        const [start, end] = ranges[table] ?? [0, 0];
        if (start === end) continue;
        const source = join(folder, `${table}.csv`);
        const input = openSync(source, 'r');
        try {
          for (let byte = start; byte < end;) {
            const size = readSync(input, buffer, 0, Math.min(COPY_BYTES, end - byte), byte);
            if (size === 0) throw new Error(`${source} was cut short while the run was using it`);
            writeFileSync(output, buffer.subarray(0, size));
            byte += size;
            onRead();
          }
        } finally {
          closeSync(input);
        }
      }
      // The only other copy is about to go.
      fsyncSync(output);
    });
  }
}

function withFile(path: string, flags: string, action: (descriptor: number) => void): void {
  accessing(path, () => {
    const descriptor = openSync(path, flags);
    try {
      action(descriptor);
    } finally {
      closeSync(descriptor);
    }
  });
}

/** Makes a folder of whole tables, with their manifest, the result. One rename decides it. */
export function commit(folder: string, whole: string): void {
  accessing(whole, () => {
    renameSync(whole, join(sideOf(folder), READY));
  });
  completeCommit(folder);
}

/** Moves a decided result into place, if there is one. It can be stopped anywhere and called again. */
export function completeCommit(folder: string): void {
  const ready = join(sideOf(folder), READY);
  if (!existsSync(ready)) return;
  if (existsSync(join(ready, MANIFEST_FILE))) {
    const replaced = hasManagement(readManifest(ready)) ? [] : managementFilesIn(folder);
    accessing(folder, () => {
      // Without its manifest, a folder caught half replaced is not taken for a finished one.
      for (const stale of [MANIFEST_FILE, ...reportFiles(folder), ...replaced])
        rmSync(join(folder, stale), { force: true });
      const tables = readdirSync(ready).filter((name) => name !== MANIFEST_FILE && name !== JOURNAL_FILE);
      for (const name of [...tables, MANIFEST_FILE]) renameSync(join(ready, name), join(folder, name));
    });
  }
  clearSide(folder, READY);
  clearSide(folder);
}

/** The report and the figures that it names, none of which may outlive their tables. */
function reportFiles(folder: string): string[] {
  const report = join(folder, 'report.html');
  if (!existsSync(report)) return [];
  return [...(readFileSync(report, 'utf8').match(/figures\/[\w-]+\.svg/g) ?? []), 'report.html'];
}

/** The tables of an earlier run with management. Unless all are there, the names may be the user's own. */
function managementFilesIn(folder: string): string[] {
  return MANAGEMENT_FILES.every((file) => existsSync(join(folder, file))) ? MANAGEMENT_FILES : [];
}
