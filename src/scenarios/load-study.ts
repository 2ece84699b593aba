import { existsSync } from 'node:fs';
import { dirname, parse, resolve } from 'node:path';
import type { z } from 'zod';
import { forgetEditedModules, isFile } from '../plugins/load-module.js';
import { InputError, rewritingProblems, settingError, type SettingPath } from '../settings/input-error.js';
import { checkRemovals, withoutNulls } from '../settings/override.js';
import { parseSettings } from '../settings/parse-settings.js';
import { shortened } from '../settings/short-text.js';
import { suggest } from '../settings/suggest.js';
import { isTree, splitPath, type Tree, valueAt } from '../settings/tree.js';
import { builtInStudies } from './built-in-studies.js';
import { type Cell, expandGrid, presetLayer, variedLayers, withPreset } from './cells.js';
import { namesFiles, realFolder } from './code-folder.js';
import { forgetConditioningFiles } from './conditioning-fit.js';
import { checkCell } from './draws.js';
import type { Keep } from './keep.js';
import type { PrecisionSettings, StressSettings, TuneSettings } from './measure.js';
import { overrideGrid } from './override-grid.js';
import { locatingProblems, type Overrides, startsWith, withOverrides } from './overrides.js';
import { storedScenario } from './as-of.js';
import { OPTIONAL_KEYS, scenarioSchema, SECTIONS } from './schema.js';
import { readSettingsFile, type SettingsSource } from './settings-file.js';
import { type ByAxis, cellWeights } from './by-axis.js';

/** A YAML or JSON file, a run's manifest.json, the name of a built-in study, or the scenario itself. */
export type StudySource = string | Tree;

/** A scenario in which every cell has been checked. */
export interface Study {
  readonly name: string;
  readonly description?: string;
  readonly seed: number;
  readonly replicates: number;
  /** As written, with the overrides applied. If it names files, its `folder` is absolute: see `scenarioIn`. */
  readonly scenario: Tree;
  readonly cells: readonly (Cell & { readonly resolved: Tree })[];
  /** By cell, if the scenario pools them. A cell of weight 0 stays apart. */
  readonly weights?: readonly number[];
  readonly keep?: Keep;
  /** It is not in `scenario`, since the results are those of a plain run. */
  readonly precision?: PrecisionSettings;
  readonly tune?: TuneSettings;
  readonly stress?: StressSettings;
  /** Where a setting was written. */
  readonly locate: SettingsSource['locate'];
}

export function loadStudy(study: StudySource, overrides: Overrides = {}): Study {
  const written = openStudy(study);
  const source = withOverrides(written, overrides, overrideGrid);
  const { name, description, seed, replicates, vary, tune, stress, ...rest } = locatingProblems(
    source.locate,
    () => parseOuterLayer(source.tree),
  );
  const sections = Object.fromEntries(
    SECTIONS.flatMap((key) => (rest[key] ? [[key, rest[key]] as const] : [])),
  );
  // An override that fixes a varied setting leaves nothing for its weights to weigh, or its labels to name.
  const stillVaried = <Value>(entries: ByAxis<Value>): ByAxis<Value> =>
    Object.fromEntries(
      Object.entries(entries).filter(
        ([axis]) => axis in vary || valueAt(written.tree, ['vary', axis]) === undefined,
      ),
    );
  const labels = rest.labels && stillVaried(rest.labels);
  const grid = locatingProblems(source.locate, () => expandGrid(sections, vary, labels));
  const presets = grid.map((cell) => inCell(cell, source, () => presetLayer(cell.settings)));
  locatingProblems(source.locate, () => {
    const beneath = [written.tree, ...variedLayers(written.tree), ...presets];
    checkRemovals({ ...sections, vary: source.tree.vary ?? {} }, beneath);
  });
  const home = typeof study === 'string' && isFile(study) ? dirname(study) : '.';
  const folder = realFolder(resolve(realFolder(home), rest.folder ?? '.'));
  forgetEditedModules();
  forgetConditioningFiles();
  const cells = grid.map((cell) =>
    inCell(cell, source, () => {
      const filled = withPreset(cell.settings);
      const settings = namesFiles(filled) ? { ...filled, folder } : filled;
      return { ...cell, settings, resolved: checkCell(settings) };
    }),
  );
  const weights = rest.weights && stillVaried(rest.weights);
  const byCell = locatingProblems(source.locate, () => {
    if (weights && !rest.management)
      throw settingError(['weights'], 'pools the results of `management`, which this scenario lacks');
    return weights && cellWeights(weights, vary);
  });
  const kept = withoutNulls(sections, (path) =>
    presets.some((preset) => valueAt(preset, path) !== undefined),
  );
  return {
    name,
    description,
    seed,
    replicates,
    cells,
    weights: byCell,
    keep: rest.keep,
    precision: rest.precision,
    tune,
    stress,
    locate: source.locate,
    scenario: {
      name,
      description,
      seed,
      replicates,
      ...(cells.some(({ settings }) => 'folder' in settings) && { folder }),
      ...kept,
      vary,
      ...(weights && { weights }),
      ...(labels && { labels }),
      ...(rest.keep && { keep: rest.keep }),
      ...(tune && { tune }),
      ...(stress && { stress }),
    },
  };
}

function openStudy(study: StudySource): SettingsSource {
  if (typeof study !== 'string') return { tree: { name: 'study', ...study }, locate: () => undefined };
  const studies = builtInStudies();
  const builtIn = isFile(study) ? undefined : studies.get(study);
  if (builtIn === undefined && !existsSync(study)) {
    throw new InputError(`${study}: no such file or built-in study. ${suggest(study, [...studies.keys()])}`);
  }
  const { tree, locate } = readSettingsFile(builtIn ?? study, study);
  const isManifest = 'scenarioHash' in tree;
  if (isManifest && isTree(tree.scenario)) {
    const stored = storedScenario(tree.scenario, tree.productVersion, tree.cells);
    return { tree: stored, locate: (path) => locate(['scenario', ...path]) };
  }
  return { tree: { name: parse(study).name, ...tree }, locate };
}

/** An empty section is an absent one. Nulls within a section stay, since they remove the preset's settings. */
function parseOuterLayer(tree: Tree): z.infer<typeof scenarioSchema> {
  const outer = Object.entries(tree)
    .filter(([key, value]) => value !== null || !OPTIONAL_KEYS.includes(key))
    .map(([key, value]) => [key, key === 'vary' && isTree(value) ? withoutNulls(value) : value]);
  return parseSettings(scenarioSchema, Object.fromEntries(outer));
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
  const where = cell.varied.map(({ path, label }) => `${shortened(path)} = ${shortened(label)}`).join(', ');
  return locatingProblems(locate, () =>
    rewritingProblems(
      ({ path, reason }) => ({ path, reason: cell.number > 1 ? `${reason} (where ${where})` : reason }),
      action,
    ),
  );
}
