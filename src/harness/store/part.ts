import { closeSync, mkdirSync, openSync, readFileSync, readSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatCsv } from '../../data/format-csv.js';
import { accessing } from '../../data/read-text.js';
import type { BatchResult } from '../batch.js';
import { filesIn } from '../output/folder-content.js';
import type { OwnedFiles } from '../output/owned-files.js';
import { columnsOf, type ReplicateTable, tablesOf } from '../replicate-tables.js';
import type { Manifest } from '../study-results.js';
import { checksum } from './checksum.js';
import type { ByteRange, Piece } from './pieces.js';
import { isPartName, newWorkingFolder } from './side-names.js';

// A part is a folder that one process writes, once: the tables, and a journal with a line for each batch in them.
// A batch counts only if its line and its rows both match their checksums.

export const JOURNAL_FILE = 'journal';
const PREFIX = 'part-';

interface Entry extends Omit<Piece, 'folder'> {
  readonly checksum: number;
}

/** It takes in all that decides a row, so that another run's line never passes. */
function lineChecker({
  productVersion,
  nodeVersion,
  seed,
  scenarioHash,
  scenario,
}: Manifest): (text: string) => string {
  const identity = JSON.stringify([productVersion, parseInt(nodeVersion), seed, scenarioHash, scenario.keep]);
  const start = checksum(Buffer.from(identity));
  return (text) => String(checksum(Buffer.from(text), start));
}

export function headerOf(table: ReplicateTable, manifest: Manifest): Buffer {
  return Buffer.from(formatCsv(columnsOf(table, manifest), []));
}

function filesOfPart(manifest: Manifest): string[] {
  return [JOURNAL_FILE, ...tablesOf(manifest).map((table) => `${table}.csv`)];
}

export class PartWriter {
  /** Within the result folder. */
  readonly name: string;
  private readonly folder: string;
  private readonly files = new Map<string, { descriptor: number; size: number }>();
  private readonly tables: readonly ReplicateTable[];
  private readonly checkOf: (text: string) => string;

  /** A Slurm task does not hold the folder, so it gives a label for its part in place of the folder's files. */
  constructor(folder: string, manifest: Manifest, owner: OwnedFiles | string) {
    this.name = newWorkingFolder(PREFIX + (typeof owner === 'string' ? owner : ''));
    this.folder = join(folder, this.name);
    this.tables = tablesOf(manifest);
    if (typeof owner === 'string')
      accessing(this.folder, () => {
        mkdirSync(this.folder);
      });
    else owner.claim(filesOfPart(manifest).map((name) => `${this.name}/${name}`));
    this.checkOf = lineChecker(manifest);
    for (const table of this.tables) this.write(`${table}.csv`, headerOf(table, manifest));
  }

  append({ scenario, first, count, failures, notices, tables }: BatchResult): Piece {
    const ranges = Object.fromEntries(
      this.tables.map((table) => [table, this.write(`${table}.csv`, tables[table])]),
    );
    const described = { scenario, first, count, failures, notices, ranges };
    const sum = this.tables.reduce((start, table) => checksum(tables[table], start), 1);
    const text = JSON.stringify({ ...described, checksum: sum } satisfies Entry);
    this.write(JOURNAL_FILE, Buffer.from(`${this.checkOf(text)} ${text}\n`));
    return { ...described, folder: this.folder };
  }

  close(): void {
    const files = [...this.files.values()];
    this.files.clear();
    // A network file system may report a full disk only now.
    accessing(this.folder, () => {
      for (const { descriptor } of files) closeSync(descriptor);
    });
  }

  private write(name: string, bytes: Uint8Array): ByteRange {
    const path = join(this.folder, name);
    return accessing(path, () => {
      const file = this.files.get(name) ?? { descriptor: openSync(path, 'wx'), size: 0 };
      this.files.set(name, file);
      writeFileSync(file.descriptor, bytes);
      return [file.size, (file.size += bytes.length)];
    });
  }
}

export function partsIn(side: string, label = ''): string[] {
  return filesIn(side)
    .filter((name) => isPartName(name) && name.startsWith(PREFIX + label))
    .map((name) => join(side, name));
}

/** The batches that were written whole. */
export function readPart(folder: string, manifest: Manifest, onRead?: () => void): Piece[] {
  const tables = tablesOf(manifest);
  const [names, present] = [filesOfPart(manifest), filesIn(folder)];
  if (!names.every((name) => present.includes(name))) return [];
  const [journal, ...paths] = names.map((name) => join(folder, name));
  const checkOf = lineChecker(manifest);
  const lines = accessing(journal, () => readFileSync(journal, 'utf8')).split('\n');
  const descriptors = paths.map((path) => accessing(path, () => openSync(path, 'r')));
  try {
    return lines.flatMap((line) => {
      const text = line.slice(line.indexOf(' ') + 1);
      if (line !== `${checkOf(text)} ${text}`) return [];
      const { checksum: expected, ...described } = JSON.parse(text) as Entry;
      const found = tables.reduce((sum, table, i) => {
        const [start, end] = described.ranges[table] ?? [0, 0];
        const bytes = Buffer.allocUnsafe(end - start);
        const size = accessing(paths[i], () => readSync(descriptors[i], bytes, 0, bytes.length, start));
        return checksum(bytes.subarray(0, size), sum);
      }, 1);
      onRead?.();
      return found === expected ? { ...described, folder } : [];
    });
  } finally {
    for (const descriptor of descriptors) closeSync(descriptor);
  }
}
