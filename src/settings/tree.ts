import type { SettingPath } from './input-error.js';

/** Settings as written: maps, lists and plain values that no schema has checked yet. */
export type Tree = Readonly<Record<string, unknown>>;

export function isTree(value: unknown): value is Tree {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value);
}

export function valueAt(root: unknown, path: SettingPath): unknown {
  return path.reduce<unknown>(
    (value, key) =>
      typeof value === 'object' && value !== null && Object.hasOwn(value, key)
        ? (value as Tree)[key]
        : undefined,
    root,
  );
}

/** A copy with the value at the path replaced by `update` of it. Missing maps on the way are made. */
export function updateAt(root: unknown, path: SettingPath, update: (old: unknown) => unknown): unknown {
  if (path.length === 0) return update(root);
  const [key, ...rest] = path;
  const child = updateAt(valueAt(root, [key]), rest, update);
  if (isList(root) && Object.hasOwn(root, key) && key !== 'length') return root.with(Number(key), child);
  return { ...asTree(root), [key]: child };
}

/** A bare name is short for a map with that `type`, as in `fishing: one-way`. */
export function asTree(value: unknown): Tree {
  if (isTree(value)) return value;
  return typeof value === 'string' ? { type: value } : {};
}

/** The keys of a dotted path. A name that itself holds dots goes in double quotes. */
export function splitPath(text: string): string[] {
  return (text.match(/"[^"]*"|[^.]+/g) ?? []).map((key) => key.replace(/^"(.*)"$/, '$1'));
}
