import { mkdirSync, rmdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { max } from 'd3-array';
import { accessing } from '../../data/read-text.js';
import { InputError } from '../../settings/input-error.js';
import type { BatchResult } from '../batch.js';
import type { Shard } from '../cluster/shards.js';
import { refuseQueuedWork } from '../cluster/submissions.js';
import { ColumnFile } from '../column-file.js';
import { checkOutputFolder, filesIn, writeFiles } from '../output-folder.js';
import { tablesOf } from '../replicate-tables.js';
import { inOrder, lastOf } from '../spans.js';
import type { Manifest, StudyResults } from '../study-results.js';
import { summaryFiles } from '../summary-tables.js';
import { commit, completeCommit, joinPieces } from './commit.js';
import { finishedPieces } from './finished-run.js';
import { FolderLock } from './folder-lock.js';
import { partsIn, PartWriter, readPart } from './part.js';
import { type Piece, Pieces } from './pieces.js';
import { checkPlan, finishedRunIn, refusal } from './refusals.js';
import { clearSide, hasPlan, isOwnSide, sideOf, writePlan } from './side-folder.js';

export interface StoreOptions {
  /** Replace the finished run once this one is whole, and drop an unfinished one that is not this one. */
  readonly force: boolean;
  readonly shard?: Shard;
  /** Let Slurm jobs go on writing their parts meanwhile. */
  readonly besideSlurm?: boolean;
  /** All of the run's replicates, where they come from other folders. */
  readonly given?: readonly Piece[];
}

/** A result folder while one run holds it. Whatever is appended is there for the next run, however this one ends. */
export class ResultStore {
  readonly pieces: Pieces;
  /** The finished run whose rows are among the pieces. */
  readonly finished: Manifest | undefined;
  readonly lock: FolderLock;
  private readonly side: string;
  private part: PartWriter | undefined;
  private readonly appended: Piece[] = [];
  private scratchFile: ColumnFile | undefined;

  constructor(
    readonly folder: string,
    readonly manifest: Manifest,
    private readonly options: StoreOptions,
  ) {
    const { force, shard, besideSlurm, given } = options;
    checkOutputFolder(folder);
    this.side = sideOf(folder);
    accessing(folder, () => mkdirSync(this.side, { recursive: true }));
    this.lock = new FolderLock(folder, this.side, force);
    try {
      completeCommit(folder);
      if (!besideSlurm) refuseQueuedWork(folder);
      const finished = force ? undefined : finishedRunIn(folder, manifest);
      if (finished && shard) throw refusal(folder, 'a finished run (this is a shard)');
      this.finished = given ? undefined : finished;
      const unfinished = this.resume();
      const earlier = this.finished ? finishedPieces(folder, this.finished, this.lock.beat) : [];
      this.pieces = new Pieces(given ?? [...earlier, ...unfinished]);
      this.removeWorkings();
      writePlan(folder, { manifest, shard });
    } catch (error) {
      this.release();
      throw error;
    }
  }

  /** For the numbers behind the summaries. */
  get scratch(): ColumnFile {
    return (this.scratchFile ??= new ColumnFile(join(this.side, 'scratch')));
  }

  append(batch: BatchResult): void {
    this.lock.beat();
    const piece = (this.part ??= new PartWriter(this.side, this.manifest)).append(batch);
    this.pieces.add(piece);
    this.appended.push(piece);
  }

  /** Makes the pieces and their summaries the folder's finished run. */
  commit(results: StudyResults): void {
    const { folder, part, appended } = this;
    const pieces = this.pieces.all();
    this.checkNoneBeyond(pieces, results.manifest.replicates);
    if (JSON.stringify(this.finished) === JSON.stringify(results.manifest)) {
      this.closeScratch();
      clearSide(folder);
      return;
    }
    part?.close();
    // A run that came in one go and in order needs no copying.
    const isWhole =
      part &&
      appended.length === pieces.length &&
      appended.every((piece, i) => i === 0 || inOrder(appended[i - 1], piece) < 0);
    const whole = isWhole ? part.folder : join(this.side, 'next');
    if (!isWhole) joinPieces(whole, tablesOf(this.manifest), pieces, this.lock.beat);
    writeFiles(whole, summaryFiles(results), true);
    this.closeScratch();
    this.lock.confirm();
    commit(folder, whole);
  }

  close(): void {
    try {
      this.closeScratch();
      this.part?.close();
      this.lock.confirm();
      this.removeWorkings();
      // A run that stored nothing has no claim on the folder.
      if (!this.options.shard && filesIn(this.side).every((name) => /^(lock-|run\.json)/.test(name)))
        clearSide(this.folder);
    } finally {
      this.release();
    }
  }

  /** The replicates that earlier attempts at this run finished. */
  private resume(): Piece[] {
    const { folder, manifest, options } = this;
    if (!hasPlan(folder) && !isOwnSide(folder))
      throw new InputError(`${this.side} holds files that no run wrote. Choose another folder with --out.`);
    try {
      if (hasPlan(folder)) {
        checkPlan(folder, manifest, options.shard);
        const found = partsIn(this.side).flatMap((part) => readPart(part, manifest, this.lock.beat));
        this.checkNoneBeyond(found, manifest.replicates);
        return found;
      }
    } catch (error) {
      if (!options.force || !(error instanceof InputError)) throw error;
      refuseQueuedWork(folder);
    }
    clearSide(folder);
    return [];
  }

  private checkNoneBeyond(pieces: readonly Piece[], replicates: number): void {
    const highest = max(pieces, lastOf) ?? 0;
    if (highest > replicates)
      throw refusal(this.folder, `a run that has reached ${highest} replicates (this has ${replicates})`);
  }

  private closeScratch(): void {
    this.scratchFile?.close();
    this.scratchFile = undefined;
  }

  private removeWorkings(): void {
    for (const name of ['scratch', 'next']) rmSync(join(this.side, name), { recursive: true, force: true });
  }

  private release(): void {
    this.lock.release();
    if (filesIn(this.side).length === 0) rmdirSync(this.side);
  }
}

/** Holds the folder for as long as the action takes. */
export async function withStore<Result>(
  folder: string,
  manifest: Manifest,
  options: StoreOptions,
  action: (store: ResultStore) => Promise<Result> | Result,
): Promise<Result> {
  const store = new ResultStore(folder, manifest, options);
  try {
    return await action(store);
  } finally {
    store.close();
  }
}
