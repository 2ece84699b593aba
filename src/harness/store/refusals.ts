import { InputError } from '../../settings/input-error.js';
import { describeShard, type Shard } from '../cluster/shards.js';
import { MANIFEST_FILE, obstacleToJoining, readManifest } from '../manifest.js';
import { PAGE_FILE } from '../output-folder.js';
import { filesIn } from '../output/folder-content.js';
import type { OwnedFiles } from '../output/owned-files.js';
import type { Manifest } from '../study-results.js';
import { resultTables } from '../summary-tables.js';
import { readPlan } from './side-folder.js';

export function refusal(folder: string, content: string): InputError {
  return new InputError(
    `${folder} holds ${content}. Choose another folder with --out, or add --force to replace it.`,
  );
}

/** The manifest of the folder's finished run, if it has one. Throws unless `next` would keep all of its rows. */
export function finishedRunIn(owned: OwnedFiles, next: Manifest): Manifest | undefined {
  const { folder } = owned;
  const files = filesIn(folder);
  if (!files.includes(MANIFEST_FILE)) {
    const tables = resultTables(next);
    const clash = files.find((file) => tables.includes(file) || (file === PAGE_FILE && owned.has(file)));
    if (clash !== undefined) throw refusal(folder, `${clash}, but no finished run`);
    return undefined;
  }
  const stored = readManifest(folder);
  const difference = obstacleToJoining(stored, next);
  if (difference !== undefined) throw refusal(folder, `a run with ${difference}`);
  if (stored.replicates > next.replicates)
    throw refusal(folder, `a run with ${stored.replicates} replicates (this has ${next.replicates})`);
  return stored;
}

/** Throws unless the folder's unfinished replicates belong to this run. */
export function checkPlan(folder: string, next: Manifest, shard: Shard | undefined): void {
  const plan = readPlan(folder);
  const difference = obstacleToJoining(plan.manifest, next);
  if (difference !== undefined) throw refusal(folder, `an unfinished run with ${difference}`);
  const [before, after] = [plan.shard, shard].map((own) => (own ? describeShard(own) : 'an unsharded run'));
  if (before !== after) throw refusal(folder, `${before} (this is ${after})`);
}
