import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { z } from 'zod';
import { readText } from '../data/read-text.js';
import type { Study } from '../scenarios/load-study.js';
import { locatingProblems } from '../scenarios/overrides.js';
import { InputError, messageOf } from '../settings/input-error.js';
import { parseSettings } from '../settings/parse-settings.js';
import { shortened } from '../settings/short-text.js';
import { asTree, isTree, type Tree } from '../settings/tree.js';
import { PRODUCT_VERSION } from '../version.js';
import { entryAt } from './output/folder-content.js';
import { type Manifest, RESULTS_FORMAT_VERSION } from './study-results.js';

export const MANIFEST_FILE = 'manifest.json';

const tree = z.record(z.string(), z.unknown());
export const manifestSchema = z.object({
  formatVersion: z.literal(RESULTS_FORMAT_VERSION),
  productVersion: z.string(),
  nodeVersion: z.string(),
  name: z.string(),
  description: z.string().optional(),
  seed: z.int(),
  replicates: z.int().min(1),
  scenarioHash: z.string(),
  scenario: tree,
  cells: z.array(tree),
  weights: z.array(z.number().min(0)).optional(),
});

export function manifestOf({
  name,
  description,
  seed,
  replicates,
  scenario,
  cells,
  weights,
}: Study): Manifest {
  const resolved = cells.map((cell) => cell.resolved);
  return {
    formatVersion: RESULTS_FORMAT_VERSION,
    productVersion: PRODUCT_VERSION,
    nodeVersion: process.versions.node,
    name,
    description,
    seed,
    replicates,
    scenarioHash: createHash('sha256').update(JSON.stringify(resolved)).digest('hex'),
    scenario,
    cells: resolved,
    weights,
  };
}

/** The manifest of the same run with this many replicates. */
export function withReplicates(manifest: Manifest, replicates: number): Manifest {
  return { ...manifest, replicates, scenario: { ...manifest.scenario, replicates } };
}

export function hasManagement({ cells }: Manifest): boolean {
  return cells.some(({ management }) => isTree(management));
}

/** Whether a cell has no estimator and no management. */
export function isTruthAlone({ estimators, management }: Tree): boolean {
  return !isTree(management) && Object.keys(asTree(estimators)).length === 0;
}

export function hasTruthAlone({ cells }: Manifest): boolean {
  return cells.every(isTruthAlone);
}

export function readManifest(folder: string): Manifest {
  const file = join(folder, MANIFEST_FILE);
  if (!entryAt(file)) {
    throw new InputError(
      `${folder}: expected the folder of a finished run, but found no ${MANIFEST_FILE} in it`,
    );
  }
  const text = readText(file);
  let written: unknown;
  try {
    written = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${file}: expected JSON: ${messageOf(error)}`);
  }
  if (isTree(written) && Number(written.formatVersion) > RESULTS_FORMAT_VERSION) {
    throw new InputError(
      `${file}: written by a later seatrial, in format ${Number(written.formatVersion)}; upgrade to read it`,
    );
  }
  return locatingProblems(
    () => file,
    () => parseSettings(manifestSchema, written),
  );
}

/** Why a run of `next` would not reproduce the rows that `stored` describes, if it would not. */
export function differenceBetween(stored: Manifest, next: Manifest): string | undefined {
  if (stored.productVersion !== next.productVersion) {
    return `seatrial ${stored.productVersion} (this is ${next.productVersion})`;
  }
  if (stored.seed !== next.seed) return `seed ${stored.seed} (this has ${next.seed})`;
  const [before, after] = [stored, next].map(({ weights }) => weights?.join(', ') ?? 'none');
  if (before !== after) return `weights ${before} (this has ${after})`;
  const kept = firstDifference(stored.scenario.keep, next.scenario.keep, ['keep']);
  if (kept !== undefined) return kept;
  if (stored.scenarioHash === next.scenarioHash) return undefined;
  if (stored.cells.length !== next.cells.length)
    return `${stored.cells.length} cells (this has ${next.cells.length})`;
  const differences = stored.cells.map((cell, position) =>
    firstDifference(cell, JSON.parse(JSON.stringify(next.cells[position])), []),
  );
  return differences.find((difference) => difference !== undefined) ?? 'its settings in another order';
}

/** Why the rows of `stored` cannot go in one table with those of `next`, if they cannot. */
export function obstacleToJoining(stored: Manifest, next: Manifest): string | undefined {
  // Mathematical functions may round differently in another major version.
  const isSameNode = parseInt(stored.nodeVersion) === parseInt(next.nodeVersion);
  return (
    differenceBetween(stored, next) ??
    (isSameNode ? undefined : `Node ${stored.nodeVersion} (this is ${next.nodeVersion})`)
  );
}

function firstDifference(stored: unknown, next: unknown, path: readonly string[]): string | undefined {
  if (isTree(stored) && isTree(next)) {
    return [...new Set([...Object.keys(stored), ...Object.keys(next)])]
      .map((key) => firstDifference(stored[key], next[key], [...path, key]))
      .find((difference) => difference !== undefined);
  }
  const [before, after] = [stored, next].map((value) =>
    value === undefined ? 'none' : JSON.stringify(value),
  );
  return before === after
    ? undefined
    : `${shortened(path.join('.'))} = ${shortened(before)} (this has ${shortened(after)})`;
}
