import { isDistribution } from './distributions.js';
import type { SettingPath } from './input-error.js';
import { asTree, isTree, type Tree, updateAt, valueAt } from './tree.js';

/**
 * Lays one setting over another. Maps merge key by key, except that a distribution, or a map that names
 * another `type`, stands alone. Anything else replaces what was there.
 */
export function override(base: unknown, change: unknown): unknown {
  if (!isTree(change) || isDistribution(change) || isDistribution(base)) return change;
  const tree = asTree(base);
  if (change.type !== undefined && tree.type !== undefined && change.type !== tree.type) return change;
  const merged = Object.entries(change).map(([key, value]) => [key, override(valueAt(tree, [key]), value)]);
  return { ...tree, ...Object.fromEntries(merged) } as Tree;
}

export function overrideAt(root: Tree, path: SettingPath, change: unknown): Tree {
  return updateAt(root, path, (base) => override(base, change)) as Tree;
}

/** Drops the keys set to null, which is how an override removes a setting. */
export function withoutNulls(tree: Tree): Tree {
  return Object.fromEntries(
    Object.entries(tree)
      .filter(([, value]) => value !== null && value !== undefined)
      .map(([key, value]) => [key, isTree(value) ? withoutNulls(value) : value]),
  );
}
