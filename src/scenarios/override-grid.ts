import { isDeepStrictEqual } from 'node:util';
import { isDistribution } from '../settings/distributions.js';
import type { SettingPath } from '../settings/input-error.js';
import { override, overrideAt } from '../settings/override.js';
import { isList, isTree, splitPath, type Tree, updateAt, valueAt } from '../settings/tree.js';
import { overrideScenario } from './cells.js';
import { startsWith } from './overrides.js';

/**
 * Overrides a scenario's setting so that its grid cannot undo it: a varied setting becomes fixed,
 * and one that lies within a varied setting holds in each of that setting's values.
 */
export function overrideGrid(scenario: Tree, keys: SettingPath, value: unknown): Tree {
  const changed = overrideScenario(scenario, keys, value);
  if (keys[0] === 'vary' || !isTree(changed.vary)) return changed;
  const axes = Object.entries(changed.vary).flatMap(([path, options]) => {
    const axis = splitPath(path);
    if (startsWith(axis, keys)) return reaches(value, axis.slice(keys.length)) ? [] : [[path, options]];
    if (!startsWith(keys, axis) || !isList(options)) return [[path, options]];
    const undoes = (option: unknown): boolean =>
      option !== null &&
      !isDeepStrictEqual(valueAt(overrideAt(changed, axis, option), keys), valueAt(changed, keys));
    const amend = (option: unknown): unknown =>
      updateAt(option, keys.slice(axis.length), (old) => override(old, value));
    return [[path, options.map((option) => (undoes(option) ? amend(option) : option))]];
  });
  return { ...changed, vary: Object.fromEntries(axes) };
}

/** Whether an override with this value sets or removes what lies at the path within it. */
function reaches(value: unknown, path: SettingPath): boolean {
  if (value === undefined) return false;
  if (path.length === 0 || !isTree(value) || isDistribution(value)) return true;
  return reaches(valueAt(value, path.slice(0, 1)), path.slice(1));
}
