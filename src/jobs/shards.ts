import { range } from 'd3-array';
import { describeShard, parseShard, type Shard, shardSpans } from '../harness/cluster/shards.js';
import { obstacleToJoining } from '../harness/manifest.js';
import { Computer, manifestIn, runReplicates } from '../harness/run-replicates.js';
import { countOf, describeGaps, without } from '../harness/spans.js';
import { isEarlierVersion } from '../harness/store/earlier-version.js';
import { partsIn, readPart } from '../harness/store/part.js';
import { type Piece, Pieces } from '../harness/store/pieces.js';
import { withStore } from '../harness/store/result-store.js';
import { hasPlan, readPlan, sideOf } from '../harness/store/side-folder.js';
import type { Manifest } from '../harness/study-results.js';
import { poolSettings } from '../harness/workers/pool-settings.js';
import type { StudySource } from '../scenarios/load-study.js';
import { InputError } from '../settings/input-error.js';
import { plannedStudy } from './planned-study.js';
import { defaultFolder, type FinishedRun, finishedRun, type RunOptions, studyToDivide } from './run-study.js';

interface ShardFolder {
  readonly folder: string;
  readonly manifest: Manifest;
  readonly shard: Shard;
}

/** Runs one share of a study, such as `2/8`, into a folder for `mergeShards`. */
export async function runShard(
  source: StudySource,
  share: string,
  options: RunOptions,
): Promise<{ folder: string; replicates: number }> {
  const { force, onNotice, onProgress } = options;
  const shard = parseShard(share);
  const study = await studyToDivide(source, options);
  const computer = new Computer(study, { ...poolSettings(options), onProgress });
  const folder = options.out ?? `${defaultFolder(study)}-shard-${shard.index}-of-${shard.count}`;
  const spans = shardSpans(shard, study.cells.length, study.replicates);
  await withStore(folder, manifestIn(folder, study), { force, onNotice, shard }, (store) =>
    computer
      .fill(spans, store.pieces.all(), (batch) => {
        store.append(batch);
      })
      .finally(() => {
        computer.stop();
      }),
  );
  return { folder, replicates: countOf(spans) };
}

/** Joins every shard of a run into the folder that a plain run would write. The shards stay as they are. */
export async function mergeShards(
  folders: readonly string[],
  {
    out,
    force,
    onNotice,
    report = true,
  }: Pick<RunOptions, 'force' | 'onNotice' | 'report'> & { readonly out: string },
): Promise<FinishedRun> {
  const shards = folders.map(openShard);
  checkOneRun(shards);
  const given = shards.flatMap(piecesOf);
  // Nothing is computed, so the shards of an earlier version give a folder of that version.
  const { productVersion, nodeVersion, scenarioHash, cells } = shards[0].manifest;
  const madeBy = isEarlierVersion(productVersion) ? { productVersion, nodeVersion, scenarioHash, cells } : {};
  const study = await plannedStudy(shards[0].folder, shards[0].manifest, madeBy);
  if (hasPlan(out) && readPlan(out).shard)
    throw new InputError(`${out} holds a shard. Choose another folder with --out.`);
  const { results } = await withStore(
    out,
    { ...manifestIn(out, study), ...madeBy },
    { force, onNotice, report, given },
    (store) => runReplicates(study, store, poolSettings({ workers: 1 })),
  );
  return finishedRun(results, out, { force, onNotice, report });
}

function openShard(folder: string): ShardFolder {
  const plan = hasPlan(folder) ? readPlan(folder) : undefined;
  if (!plan?.shard) throw new InputError(`${folder}: expected a folder that \`run --shard\` wrote`);
  return { folder, manifest: plan.manifest, shard: plan.shard };
}

function checkOneRun(shards: readonly ShardFolder[]): void {
  const [first] = shards;
  const seen = new Map<number, string>();
  for (const { folder, manifest, shard } of shards) {
    const differing = (what: string, own: number, other: number): string | undefined =>
      own === other ? undefined : `${own} ${what} (this has ${other})`;
    const difference =
      obstacleToJoining(first.manifest, manifest) ??
      differing('replicates', first.manifest.replicates, manifest.replicates) ??
      differing('shards', first.shard.count, shard.count);
    if (difference !== undefined)
      throw new InputError(`${folder} does not belong with ${first.folder}, which has ${difference}.`);
    const twin = seen.get(shard.index);
    if (twin !== undefined)
      throw new InputError(`${twin} and ${folder} overlap: both are ${describeShard(shard)}.`);
    seen.set(shard.index, folder);
  }
  const { count } = first.shard;
  const absent = range(1, count + 1).filter((index) => !seen.has(index));
  if (absent.length > 0) {
    const list = absent.slice(0, 20).map((index) => `${index}/${count}`);
    throw new InputError(
      `expected all ${count} shards, but got none for ${list.join(', ')}${absent.length > 20 ? ' and more' : ''}.`,
    );
  }
}

function piecesOf({ folder, manifest, shard }: ShardFolder): Piece[] {
  const pieces = new Pieces(partsIn(sideOf(folder)).flatMap((part) => readPart(part, manifest))).all();
  const gaps = without(shardSpans(shard, manifest.cells.length, manifest.replicates), pieces);
  if (gaps.length > 0) {
    throw new InputError(
      `${folder} is not finished: ${describeGaps(gaps)}. Unless it is still running, run ${describeShard(shard)} again.`,
    );
  }
  return pieces;
}
