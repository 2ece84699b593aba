import { describeProblem, InputError, SettingError, type SettingPath } from '../settings/input-error.js';
import { checkNames } from '../settings/names.js';
import { overrideAt } from '../settings/override.js';
import { fewLines, shortened } from '../settings/short-text.js';
import { isList, splitPath, valueAt } from '../settings/tree.js';
import type { SettingsSource } from './settings-file.js';

type Entry = readonly [path: string, value: unknown];

/** Values by dotted path, laid in order over what a file says. As a list, it may name a path twice. */
export type Overrides = Readonly<Record<string, unknown>> | readonly Entry[];

/** One set of overrides after another. */
export function inOrder(...sets: (Overrides | undefined)[]): Entry[] {
  return sets.flatMap((set = []) => (isList(set) ? set : Object.entries(set)));
}

export function startsWith(path: SettingPath, prefix: SettingPath): boolean {
  return prefix.length <= path.length && prefix.every((key, depth) => String(key) === String(path[depth]));
}

/** Maps of lists, whose keys are themselves dotted paths. */
const BY_PATH = /^(vary|weights|labels|stress\.ranges)\.([^"].*?)(?:\.(\d+))?$/s;

function keysOf(path: string, value: unknown): string[] {
  const match = BY_PATH.exec(path);
  if (!match) return splitPath(path);
  const [, map, key] = match;
  const position = match.at(3);
  if (position === undefined) return [...splitPath(map), key];
  const isWholeList = isList(value) || value === null;
  return [...splitPath(map), ...(isWholeList ? [`${key}.${position}`] : [key, position])];
}

export function withOverrides(
  source: SettingsSource,
  overrides: Overrides,
  apply = overrideAt,
): SettingsSource {
  const entries = inOrder(overrides).map(([path, value]) => ({ path, keys: keysOf(path, value), value }));
  if (entries.some(({ keys }) => keys.length === 0))
    throw new InputError('an override needs the path of a setting');
  const overridden: SettingsSource = {
    tree: entries.reduce((tree, { keys, value }) => apply(tree, keys, value), source.tree),
    locate(path) {
      const isNew = (keys: SettingPath): boolean =>
        startsWith(keys, path) && valueAt(source.tree, path) === undefined;
      // Overriding one key of a map leaves the others where the file has them.
      const isSet = (keys: SettingPath, value: unknown): boolean =>
        startsWith(path, keys) &&
        (valueAt(value, path.slice(keys.length)) !== undefined || valueAt(source.tree, path) === undefined);
      const entry = entries.findLast(({ keys, value }) => isSet(keys, value) || isNew(keys));
      return entry ? `override of ${shortened(entry.path)}` : source.locate(path);
    },
  };
  locatingProblems(overridden.locate, () => {
    checkNames(overridden.tree);
  });
  return overridden;
}

/** Runs the action, and puts its place before each bad setting that it reports. */
export function locatingProblems<Result>(locate: SettingsSource['locate'], action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof SettingError)) throw error;
    const lines = error.problems.map((problem) =>
      [locate(problem.path), describeProblem(problem)].filter(Boolean).join(': '),
    );
    throw new InputError(fewLines(lines));
  }
}
