import { describeProblem, InputError, SettingError, type SettingPath } from '../settings/input-error.js';
import { overrideAt } from '../settings/override.js';
import { splitPath, valueAt } from '../settings/tree.js';
import type { SettingsSource } from './settings-file.js';

/** Values by dotted path, laid over what a file says. */
export type Overrides = Readonly<Record<string, unknown>>;

export function startsWith(path: SettingPath, prefix: SettingPath): boolean {
  return prefix.length <= path.length && prefix.every((key, depth) => String(key) === String(path[depth]));
}

/** The keys under `vary` are themselves dotted paths. */
function keysOf(path: string): string[] {
  return path.startsWith('vary.') ? ['vary', path.slice('vary.'.length)] : splitPath(path);
}

export function withOverrides(
  source: SettingsSource,
  overrides: Overrides,
  apply = overrideAt,
): SettingsSource {
  const entries = Object.entries(overrides).map(([path, value]) => ({ path, keys: keysOf(path), value }));
  if (entries.some(({ keys }) => keys.length === 0))
    throw new InputError('an override needs the path of a setting');
  return {
    tree: entries.reduce((tree, { keys, value }) => apply(tree, keys, value), source.tree),
    locate(path) {
      const isNew = (keys: SettingPath): boolean =>
        startsWith(keys, path) && valueAt(source.tree, path) === undefined;
      // Overriding one key of a map leaves the others where the file has them.
      const isSet = (keys: SettingPath, value: unknown): boolean =>
        startsWith(path, keys) &&
        (valueAt(value, path.slice(keys.length)) !== undefined || valueAt(source.tree, path) === undefined);
      const entry = entries.findLast(({ keys, value }) => isSet(keys, value) || isNew(keys));
      return entry ? `override of ${entry.path}` : source.locate(path);
    },
  };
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
    throw new InputError(lines.join('\n'));
  }
}
