import { closeSync, fsyncSync, openSync, readSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { accessing } from '../../data/read-text.js';
import { MANIFEST_FILE, readManifest } from '../manifest.js';
import { PAGE_FILE } from '../output-folder.js';
import type { OwnedFiles } from '../output/owned-files.js';
import { tablesOf } from '../replicate-tables.js';
import type { Manifest } from '../study-results.js';
import { resultTables, resultTablesAmong } from '../summary-tables.js';
import { headerOf, JOURNAL_FILE } from './part.js';
import type { Piece } from './pieces.js';
import { clearSide } from './side-folder.js';
import { READY } from './side-names.js';

const COPY_BYTES = 2 ** 20;

/** Writes the pieces' rows, in the order given, as whole tables in an empty folder. */
export function joinPieces(
  target: string,
  manifest: Manifest,
  pieces: readonly Piece[],
  onRead: () => void,
): void {
  const buffer = Buffer.allocUnsafe(COPY_BYTES);
  for (const table of tablesOf(manifest)) {
    withFile(join(target, `${table}.csv`), 'wx', (output) => {
      writeFileSync(output, headerOf(table, manifest));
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
export function commit(owned: OwnedFiles, whole: string): void {
  owned.moveFolder(whole, READY);
  completeCommit(owned);
}

/** Moves a decided result into place, if there is one. It can be stopped anywhere and called again. */
export function completeCommit(owned: OwnedFiles): void {
  const listed = owned.names.flatMap((name) =>
    name.startsWith(`${READY}/`) ? name.slice(READY.length + 1) : [],
  );
  if (listed.length === 0) return;
  if (owned.has(`${READY}/${MANIFEST_FILE}`)) {
    const tables = listed.filter((name) => name !== MANIFEST_FILE && name !== JOURNAL_FILE);
    const arriving = [...tables, MANIFEST_FILE];
    owned.check(arriving);
    const kept = resultTables(readManifest(join(owned.folder, READY)));
    // Without its manifest, a folder caught half replaced is not taken for a finished one.
    owned.remove([
      MANIFEST_FILE,
      PAGE_FILE,
      ...owned.names.filter((name) => name.startsWith('figures/')),
      ...resultTablesAmong(owned.names).filter((name) => !kept.includes(name)),
    ]);
    owned.move(arriving.map((name) => [`${READY}/${name}`, name]));
    clearSide(owned);
  } else {
    owned.remove(listed.map((name) => `${READY}/${name}`));
  }
}
