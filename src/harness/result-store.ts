import { closeSync, existsSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatCsv } from '../data/format-csv.js';
import { accessing } from '../data/read-text.js';
import { InputError } from '../settings/input-error.js';
import type { BatchResult } from './batch.js';
import { ColumnFile } from './column-file.js';
import { MANAGEMENT_TABLES } from './management-tables.js';
import { differenceBetween, hasManagement, MANIFEST_FILE, readManifest } from './manifest.js';
import { filesIn, writeFiles } from './output-folder.js';
import { LOOP_TABLES, REPLICATE_TABLES, type ReplicateTable } from './replicate-tables.js';
import { makeStagingFolder } from './staging-folder.js';
import type { Manifest, StudyResults } from './study-results.js';
import { summaryFiles } from './summary-tables.js';

const MANAGEMENT_FILES = Object.keys({ ...LOOP_TABLES, ...MANAGEMENT_TABLES }).map((table) => `${table}.csv`);
const OWN_FILES = /^(fits|estimates|draws|scenarios|bias|failures|notices)\.csv$|^report\.html$|^figures$/;

/** Streams a run's rows into a side folder, and moves them into place only once the run is whole. */
export class ResultStore {
  /** For the numbers behind the summaries. It goes with the side folder. */
  readonly scratch: ColumnFile;
  private readonly staging: string;
  private readonly descriptors = new Map<ReplicateTable, number>();

  constructor(
    private readonly folder: string,
    manifest: Manifest,
    force: boolean,
  ) {
    if (!force) refuseToLoseResults(folder, manifest);
    this.staging = makeStagingFolder(folder, force);
    this.scratch = new ColumnFile(join(this.staging, 'scratch'));
    const tables = { ...REPLICATE_TABLES, ...(hasManagement(manifest) && LOOP_TABLES) };
    for (const [table, columns] of Object.entries(tables)) {
      const descriptor = openSync(join(this.staging, `${table}.csv`), 'w');
      this.descriptors.set(table as ReplicateTable, descriptor);
      writeFileSync(descriptor, formatCsv(columns, []));
    }
  }

  append({ tables }: BatchResult): void {
    for (const [table, descriptor] of this.descriptors) {
      accessing(join(this.staging, `${table}.csv`), () => {
        writeFileSync(descriptor, tables[table]);
      });
    }
  }

  commit(results: StudyResults): void {
    const { folder, staging } = this;
    const summaries = summaryFiles(results);
    const streamed = [...this.descriptors.keys()].map((table) => `${table}.csv`);
    this.close();
    if (!existsSync(staging))
      throw new InputError(`${folder} was taken over by another run, so this one is lost.`);
    writeFiles(staging, summaries, true);
    accessing(folder, () => {
      // Without its manifest, a folder caught half replaced is not taken for a finished one.
      for (const stale of [MANIFEST_FILE, ...reportFiles(folder), ...managementFilesIn(folder)])
        rmSync(join(folder, stale), { force: true });
      for (const file of [...streamed, ...Object.keys(summaries)]) {
        renameSync(join(staging, file), join(folder, file));
      }
    });
  }

  /** Removes whatever was not committed. */
  discard(): void {
    this.close();
    this.scratch.close();
    rmSync(this.staging, { recursive: true, force: true });
  }

  private close(): void {
    for (const descriptor of this.descriptors.values()) closeSync(descriptor);
    this.descriptors.clear();
  }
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

/** A folder may be written again only by a run that reproduces all of its rows. */
function refuseToLoseResults(folder: string, next: Manifest): void {
  const refuse = (content: string): InputError =>
    new InputError(
      `${folder} holds ${content}. Choose another folder with --out, or add --force to replace it.`,
    );
  const files = filesIn(folder);
  if (!files.includes(MANIFEST_FILE)) {
    const clash = files.find(
      (file) => OWN_FILES.test(file) || (hasManagement(next) && MANAGEMENT_FILES.includes(file)),
    );
    if (clash !== undefined) throw refuse(`${clash}, but no finished run`);
    return;
  }
  const stored = readManifest(folder);
  const difference = differenceBetween(stored, next);
  if (difference !== undefined) throw refuse(`a run with ${difference}`);
  if (stored.replicates > next.replicates)
    throw refuse(`a run with ${stored.replicates} replicates (this has ${next.replicates})`);
}
