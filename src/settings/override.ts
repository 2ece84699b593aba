import { isDistribution } from './distributions.js';
import { settingError, type SettingPath, under } from './input-error.js';
import { suggest } from './suggest.js';
import { asTree, isTree, type Tree, updateAt, valueAt } from './tree.js';

/**
 * Lays one setting over another. Maps merge key by key, except that a distribution, or a map that names
 * another `type` or `module`, stands alone. The bare name of a map's own type keeps it. Anything else replaces what was there.
 */
export function override(base: unknown, change: unknown): unknown {
  if (change === undefined || (isTree(base) && change === base.type)) return base;
  if (!isTree(change) || isDistribution(change) || isDistribution(base)) return change;
  const tree = asTree(base);
  const [before, after] = [tree.type ?? tree.module, change.type ?? change.module];
  if (before !== undefined && after !== undefined && before !== after) return change;
  const merged = Object.entries(change).map(([key, value]) => [key, override(valueAt(tree, [key]), value)]);
  return { ...tree, ...Object.fromEntries(merged) } as Tree;
}

export function overrideAt(root: Tree, path: SettingPath, change: unknown): Tree {
  return updateAt(root, path, (base) => override(base, change)) as Tree;
}

/** Drops the keys set to null, which is how an override removes a setting, but for those that `keep` picks. */
export function withoutNulls(tree: Tree, keep?: (path: SettingPath) => boolean): Tree {
  return Object.fromEntries(
    Object.entries(tree)
      .filter(([key, value]) => value !== undefined && (value !== null || keep?.([key])))
      .map(([key, value]) => [
        key,
        isTree(value) ? withoutNulls(value, keep && ((path) => keep([key, ...path]))) : value,
      ]),
  );
}

/** Refuses a null where none of the layers beneath has a value, since that is most likely a misspelt name. */
export function checkRemovals(tree: Tree, beneath: readonly unknown[]): void {
  for (const [key, value] of Object.entries(tree)) {
    const removed = beneath.map((layer) => valueAt(layer, [key]));
    if (isTree(value)) {
      under([key], () => {
        checkRemovals(value, removed);
      });
    }
    if (value !== null || removed.some((old) => old !== undefined && old !== null)) continue;
    const known = new Set(beneath.filter(isTree).flatMap((layer) => Object.keys(withoutNulls(layer))));
    const advice = known.size > 0 ? suggest(key, [...known]) : 'Leave it out.';
    throw settingError([key], `null removes a setting, but there is none here to remove. ${advice}`);
  }
}
