import { existsSync, statSync } from 'node:fs';
import { parse } from 'node:path';
import { InputError, rewritingProblems, type SettingPath } from '../settings/input-error.js';
import { withoutNulls } from '../settings/override.js';
import { parseSettings } from '../settings/parse-settings.js';
import { suggest } from '../settings/suggest.js';
import { isTree, splitPath, type Tree, valueAt } from '../settings/tree.js';
import { builtInStudies } from './built-in-studies.js';
import { type Cell, describeValue, expandGrid, withPreset } from './cells.js';
import { checkCell } from './draws.js';
import { locatingProblems, type Overrides, startsWith, withOverrides } from './overrides.js';
import { scenarioSchema, SECTIONS } from './schema.js';
import { readSettingsFile, type SettingsSource } from './settings-file.js';

/** A YAML or JSON file, the name of a built-in study, or the scenario itself. */
export type StudySource = string | Tree;

/** A scenario in which every cell has been checked. */
export interface Study {
  readonly name: string;
  readonly description?: string;
  readonly seed: number;
  readonly replicates: number;
  /** As written, with the overrides applied. */
  readonly scenario: Tree;
  readonly cells: readonly (Cell & { readonly resolved: Tree })[];
}

export function loadStudy(study: StudySource, overrides: Overrides = {}): Study {
  const written = openStudy(study);
  const source = withOverrides({ ...written, tree: withFixedAxes(written.tree, overrides) }, overrides);
  const { name, description, seed, replicates, vary, ...rest } = locatingProblems(source.locate, () =>
    parseSettings(scenarioSchema, withoutOuterNulls(source.tree)),
  );
  const sections = Object.fromEntries(
    SECTIONS.flatMap((key) => (rest[key] ? [[key, rest[key]] as const] : [])),
  );
  const cells = locatingProblems(source.locate, () => expandGrid(sections, vary)).map((cell) =>
    inCell(cell, source, () => {
      const settings = withPreset(cell.settings);
      return { ...cell, settings, resolved: checkCell(settings) };
    }),
  );
  return {
    name,
    description,
    seed,
    replicates,
    cells,
    scenario: { name, description, seed, replicates, ...sections, vary },
  };
}

function openStudy(study: StudySource): SettingsSource {
  if (typeof study !== 'string') return { tree: { name: 'study', ...study }, locate: () => undefined };
  const studies = builtInStudies();
  const builtIn = existsSync(study) && statSync(study).isFile() ? undefined : studies.get(study);
  if (builtIn === undefined && !existsSync(study)) {
    throw new InputError(`${study}: no such file or built-in study. ${suggest(study, [...studies.keys()])}`);
  }
  const source = readSettingsFile(builtIn ?? study, study);
  return { ...source, tree: { name: parse(study).name, ...source.tree } };
}

/** An override of a varied setting fixes it. Otherwise the grid would undo the override in silence. */
function withFixedAxes(tree: Tree, overrides: Overrides): Tree {
  if (!isTree(tree.vary)) return tree;
  const isOverridden = (axis: SettingPath): boolean =>
    Object.entries(overrides).some(([path, value]) => {
      const keys = splitPath(path);
      return (
        startsWith(axis, keys) && (!isTree(value) || valueAt(value, axis.slice(keys.length)) !== undefined)
      );
    });
  return {
    ...tree,
    vary: Object.fromEntries(Object.entries(tree.vary).filter(([axis]) => !isOverridden(splitPath(axis)))),
  };
}

/** Nulls within a section are kept until the preset is in place, since they remove its settings. */
function withoutOuterNulls(tree: Tree): Tree {
  const outer = Object.entries(tree).filter(([, value]) => value !== null);
  return Object.fromEntries(
    outer.map(([key, value]) => [key, key === 'vary' && isTree(value) ? withoutNulls(value) : value]),
  );
}

/** Traces a bad setting to the `vary` line that gave it, or else says in which cell it goes wrong. */
function inCell<Result>(cell: Cell, source: SettingsSource, action: () => Result): Result {
  const axisOf = (path: SettingPath): string | undefined =>
    cell.varied.find(({ path: axis, value }) => {
      const keys = splitPath(axis);
      if (startsWith(path, keys))
        return !isTree(value) || valueAt(value, path.slice(keys.length, keys.length + 1)) !== undefined;
      return startsWith(keys, path) && valueAt(source.tree, path) === undefined;
    })?.path;
  const locate = (path: SettingPath): string | undefined => {
    const axis = axisOf(path);
    return source.locate(axis === undefined ? path : ['vary', axis]);
  };
  const where = cell.varied.map(({ path, value }) => `${path} = ${describeValue(value)}`).join(', ');
  return locatingProblems(locate, () =>
    rewritingProblems(
      ({ path, reason }) => ({ path, reason: cell.number > 1 ? `${reason} (where ${where})` : reason }),
      action,
    ),
  );
}
