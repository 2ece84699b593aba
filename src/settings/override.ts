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
  if (namesAnotherKind(tree, change)) return change;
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

/**
 * Where `before` removed a map and `after` gives it anew, removes the rest of what `beneath` has there,
 * which would otherwise show through again.
 */
export function stillRemoved(before: unknown, after: unknown, beneath: unknown): unknown {
  if (!isTree(beneath) || isDistribution(beneath) || (before !== null && !isTree(before))) return after;
  const own = before === null && after !== undefined && after === beneath.type ? asTree(after) : after;
  if (!isTree(own) || isDistribution(own) || namesAnotherKind(beneath, own)) return after;
  const given = Object.entries(own).map(([key, value]) => [
    key,
    stillRemoved(before && valueAt(before, [key]), value, valueAt(beneath, [key])),
  ]);
  const removed = before ? [] : Object.keys(withoutNulls(beneath)).filter((key) => !Object.hasOwn(own, key));
  return Object.fromEntries([...given, ...removed.map((key) => [key, null])]) as Tree;
}

/** As `overrideAt`, for settings that will be laid over `beneath`. */
export function overridingAbove(beneath: Tree): typeof overrideAt {
  return (root, path, change) => asTree(stillRemoved(root, overrideAt(root, path, change), beneath));
}

function namesAnotherKind(base: Tree, change: Tree): boolean {
  const [before, after] = [base.type ?? base.module, change.type ?? change.module];
  return before !== undefined && after !== undefined && before !== after;
}
