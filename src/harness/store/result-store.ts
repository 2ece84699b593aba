import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { max } from 'd3-array';
import { InputError } from '../../settings/input-error.js';
import type { BatchResult } from '../batch.js';
import type { Shard } from '../cluster/shards.js';
import { refuseQueuedWork } from '../cluster/submissions.js';
import { ColumnFile } from '../column-file.js';
import { MANIFEST_FILE } from '../manifest.js';
import { openOutputFolder, PAGE_FILE, type Replacing } from '../output-folder.js';
import { checkOutputFolder, entryAt } from '../output/folder-content.js';
import { OwnedFiles, removeIfEmpty } from '../output/owned-files.js';
import { tablesOf } from '../replicate-tables.js';
import { inOrder, lastOf } from '../spans.js';
import type { Manifest, StudyResults } from '../study-results.js';
import { resultTables, summaryFiles } from '../summary-tables.js';
import { commit, completeCommit, joinPieces } from './commit.js';
import { earlierRunIn, isEarlierRun, keepEarlierRun } from './earlier-version.js';
import { finishedPieces } from './finished-run.js';
import { FolderLock } from './folder-lock.js';
import { partsIn, PartWriter, readPart } from './part.js';
import { type Piece, Pieces } from './pieces.js';
import { checkPlan, finishedRunIn, refusal } from './refusals.js';
import { clearSide, readPlan, sideFiles, sideOf, writePlan } from './side-folder.js';
import { newWorkingFolder, PLAN, READY, SCRATCH, SIDE } from './side-names.js';

export interface StoreOptions extends Replacing {
  /** Replace the finished run once this one is whole, and drop an unfinished one that is not this one. */
  readonly force?: boolean;
  /** Whether a report is to follow. */
  readonly report?: boolean;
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
  readonly owned: OwnedFiles;
  private readonly side: string;
  private part: PartWriter | undefined;
  private readonly appended: Piece[] = [];
  private scratchFile: ColumnFile | undefined;

  constructor(
    readonly folder: string,
    readonly manifest: Manifest,
    private readonly options: StoreOptions,
  ) {
    const { force = false, shard, besideSlurm, given } = options;
    checkOutputFolder(folder);
    this.side = sideOf(folder);
    new OwnedFiles(folder, options).claim([`${SIDE}/`]);
    this.lock = new FolderLock(folder, this.side, force);
    try {
      this.owned = openOutputFolder(folder, options);
      completeCommit(this.owned);
      if (!besideSlurm) refuseQueuedWork(folder);
      const outdated = force ? undefined : earlierRunIn(folder, manifest);
      const finished = force || outdated ? undefined : finishedRunIn(this.owned, manifest);
      if ((finished ?? outdated) && shard) throw refusal(folder, 'a finished run (this is a shard)');
      this.finished = given ? undefined : finished;
      this.checkNames();
      const unfinished = this.resume();
      if (outdated) this.owned.tell(keepEarlierRun(this.owned, outdated));
      const earlier = this.finished ? finishedPieces(folder, this.finished, this.lock.beat) : [];
      this.pieces = new Pieces(given ?? [...earlier, ...unfinished]);
      this.removeWorkings();
      writePlan(this.owned, { manifest, shard });
    } catch (error) {
      this.release();
      throw error;
    }
  }

  /** For the numbers behind the summaries. */
  get scratch(): ColumnFile {
    if (!this.scratchFile) this.owned.claim([SCRATCH]);
    return (this.scratchFile ??= new ColumnFile(join(this.folder, SCRATCH)));
  }

  append(batch: BatchResult): void {
    this.lock.beat();
    const piece = (this.part ??= new PartWriter(this.folder, this.manifest, this.owned)).append(batch);
    this.pieces.add(piece);
    this.appended.push(piece);
  }

  /** Makes the pieces and their summaries the folder's finished run. */
  commit(results: StudyResults): void {
    const { folder, owned, part, appended } = this;
    const pieces = this.pieces.all();
    this.checkNoneBeyond(pieces, results.manifest.replicates);
    if (JSON.stringify(this.finished) === JSON.stringify(results.manifest)) {
      this.closeScratch();
      clearSide(owned);
      return;
    }
    part?.close();
    // A run that came in one go and in order needs no copying.
    const isWhole =
      part &&
      appended.length === pieces.length &&
      appended.every((piece, i) => i === 0 || inOrder(appended[i - 1], piece) < 0);
    const whole = isWhole ? part.name : newWorkingFolder('next-');
    if (!isWhole) {
      const tables = tablesOf(this.manifest);
      owned.claim(tables.map((table) => `${whole}/${table}.csv`));
      joinPieces(join(folder, whole), this.manifest, pieces, this.lock.beat);
    }
    const summaries = Object.entries(summaryFiles(results));
    owned.write(Object.fromEntries(summaries.map(([name, text]) => [`${whole}/${name}`, text])));
    this.closeScratch();
    this.lock.confirm();
    commit(owned, whole);
  }

  close(): void {
    try {
      this.closeScratch();
      this.part?.close();
      this.lock.confirm();
      this.removeWorkings();
      // A run that stored nothing has no claim on the folder.
      if (!this.options.shard && sideFiles(this.owned).every((name) => name === PLAN)) clearSide(this.owned);
    } finally {
      this.release();
    }
  }

  /** Before any work, so that none ends in a refusal. */
  private checkNames(): void {
    const { shard, report } = this.options;
    const results = [SCRATCH, READY, MANIFEST_FILE, ...resultTables(this.manifest)];
    this.owned.check([PLAN, ...(shard ? [] : results), ...(report ? [PAGE_FILE, 'figures/'] : [])]);
  }

  /** The replicates that earlier attempts at this run finished. */
  private resume(): Piece[] {
    const { folder, manifest, options } = this;
    const parts = this.owned.has(PLAN) ? partsIn(this.side) : [];
    // Even when forced, since a part that is another user's alone can be neither used nor removed.
    for (const part of parts) if (!entryAt(part)?.isFile()) checkOutputFolder(part);
    try {
      const plan = this.owned.has(PLAN) ? readPlan(folder) : undefined;
      if (plan && isEarlierRun(plan.manifest, manifest) && isDeepStrictEqual(plan.shard, options.shard)) {
        refuseQueuedWork(folder);
        this.owned.tell(
          `The unfinished run of seatrial ${plan.manifest.productVersion} starts again, since this version may correct it.`,
        );
      } else if (plan) {
        checkPlan(folder, manifest, options.shard);
        const found = parts.flatMap((part) => readPart(part, manifest, this.lock.beat));
        this.checkNoneBeyond(found, manifest.replicates);
        return found;
      }
    } catch (error) {
      if (!options.force || !(error instanceof InputError)) throw error;
      refuseQueuedWork(folder);
    }
    clearSide(this.owned);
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
    this.owned.remove(this.owned.names.filter((name) => name === SCRATCH || name.startsWith(`${SIDE}/next`)));
  }

  private release(): void {
    this.lock.release();
    removeIfEmpty(this.side);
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
