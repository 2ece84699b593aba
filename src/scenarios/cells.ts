import { BYTES_PER_MEGABYTE, LIMITS } from '../data/limits.js';
import { settingError, type SettingPath } from '../settings/input-error.js';
import { override, overrideAt, stillRemoved, withoutNulls } from '../settings/override.js';
import { quote } from '../settings/short-text.js';
import { suggest } from '../settings/suggest.js';
import { isList, isTree, splitPath, type Tree, valueAt } from '../settings/tree.js';
import { presetAsOf } from './as-of.js';
import { type ByAxis, checkByAxis } from './by-axis.js';
import { PRESETS } from './presets/registry.js';
import { SECTIONS } from './schema.js';

/** One combination of the varied settings. */
export interface Cell {
  /** From 1. The `scenario` column of the results. */
  readonly number: number;
  readonly varied: readonly { readonly path: string; readonly value: unknown; readonly label: string }[];
  /** The sections, with the preset filled in. Distributions are not yet drawn. `folder` locates any code. */
  readonly settings: Tree;
}

const MOST_CELLS = 10_000;

/** The full grid, with the first varied setting changing slowest. Presets are not yet filled in. */
export function expandGrid(sections: Tree, vary: ByAxis<unknown>, labels: ByAxis<string> = {}): Cell[] {
  checkByAxis('labels', labels, vary);
  const axes = Object.entries(vary);
  for (const [path] of axes) {
    const [section = ''] = splitPath(path);
    if (!SECTIONS.some((name) => name === section)) {
      throw settingError(
        ['vary', path],
        `${quote(section)} is not a section that can vary. ${suggest(section, SECTIONS)}`,
      );
    }
  }
  const count = axes.reduce((product, [, values]) => product * values.length, 1);
  if (count > MOST_CELLS)
    throw settingError(['vary'], `makes ${count} cells, and the limit is ${MOST_CELLS}`);
  // Each cell is resolved, sent to the workers and stored in full.
  const meanSize = (values: readonly unknown[]): number => JSON.stringify(values).length / values.length;
  const size = axes.reduce((sum, [, values]) => sum + meanSize(values), JSON.stringify(sections).length);
  if (count * size > LIMITS.gridMegabytes * BYTES_PER_MEGABYTE) {
    throw settingError(
      ['vary'],
      `its ${count} cells hold ${Math.ceil((count * size) / BYTES_PER_MEGABYTE)} MB of settings in all, and the limit is ${LIMITS.gridMegabytes}`,
    );
  }
  const combinations = axes.reduce<Cell['varied'][]>(
    (heads, [path, values]) =>
      heads.flatMap((head) =>
        values.map((value, at) => [
          ...head,
          { path, value, label: Object.hasOwn(labels, path) ? labels[path][at] : describeValue(value) },
        ]),
      ),
    [[]],
  );
  return combinations.map((varied, position) => ({
    number: position + 1,
    varied,
    // Outer settings go first, so that varying a section never undoes a setting varied within it.
    settings: varied
      .map(({ path, value }) => ({ keys: splitPath(path), value }))
      .sort((left, right) => left.keys.length - right.keys.length)
      .reduce((tree, { keys, value }) => overrideScenario(tree, keys, value), sections),
  }));
}

/** Overrides a setting, without bringing back what the scenario had removed from its preset. */
export function overrideScenario(scenario: Tree, keys: SettingPath, value: unknown): Tree {
  const changed = overrideAt(scenario, keys, value);
  // Removing the whole model removes the choice of preset too.
  if (keys[0] !== 'operatingModel' || !isTree(scenario.operatingModel)) return changed;
  const names = [changed, ...variedLayers(changed)].map((layer) =>
    valueAt(layer, ['operatingModel', 'preset']),
  );
  const operatingModel = PRESETS.filter(({ name }) => names.includes(name)).reduce(
    (model, preset) => stillRemoved(scenario.operatingModel, model, preset.settings),
    changed.operatingModel,
  );
  return { ...changed, operatingModel };
}

/** Each value under `vary`, at its path in an otherwise empty scenario. */
export function variedLayers({ vary }: Tree): Tree[] {
  return Object.entries(isTree(vary) ? vary : {}).flatMap(([path, values]) =>
    isList(values) ? values.map((value) => overrideAt({}, splitPath(path), value)) : [],
  );
}

/** The scenario that a cell's preset stands for: empty if it has none. */
export function presetLayer(settings: Tree): Tree {
  const name = valueAt(settings, ['operatingModel', 'preset']);
  if (name === undefined || name === null) return {};
  const preset = PRESETS.find((candidate) => candidate.name === name);
  if (!preset) {
    const known = PRESETS.map((candidate) => candidate.name);
    throw settingError(
      ['operatingModel', 'preset'],
      `no such preset. ${suggest(describeValue(name), known)}`,
    );
  }
  if (valueAt(settings, ['operatingModel', 'module']) !== undefined)
    throw settingError(['operatingModel', 'module'], 'give preset or module, not both');
  const type = valueAt(settings, ['operatingModel', 'type']);
  if (type !== undefined && type !== preset.settings.type) {
    throw settingError(
      ['operatingModel', 'type'],
      `the preset is of type ${describeValue(preset.settings.type)}`,
    );
  }
  const own = presetAsOf(preset.settings, valueAt(settings, ['operatingModel', 'asOf']));
  // A module is a whole scheme, and takes no part of the preset's.
  const hasModule = typeof valueAt(settings, ['operatingModel', 'scheme', 'module']) === 'string';
  return { operatingModel: hasModule ? withoutNulls({ ...own, scheme: null }) : own };
}

/** Lays a cell's settings over its preset, and drops whatever is set to null. */
export function withPreset(settings: Tree): Tree {
  const merged = override(presetLayer(settings), settings) as Tree;
  if (!isTree(merged.operatingModel)) return withoutNulls(merged);
  // In a grid of several models, only FASST has changed since.
  const isUnchanged = merged.operatingModel.type !== 'fasst' && merged.operatingModel.asOf === '0.1.0';
  return withoutNulls(
    overrideAt(merged, ['operatingModel'], { preset: null, ...(isUnchanged && { asOf: null }) }),
  );
}

export function describeValue(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}
