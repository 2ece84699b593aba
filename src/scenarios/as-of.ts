// A stored run must replay, so what has been corrected in FASST and its presets stays on offer as it was.
import { overrideAt, withoutNulls } from '../settings/override.js';
import { isList, type Tree, valueAt } from '../settings/tree.js';

/** In version 0.1.0 no preset chose a scheme, which left Lie splitting. */
export function presetAsOf(settings: Tree, version: unknown): Tree {
  return version === '0.1.0' ? withoutNulls({ ...settings, scheme: null }) : settings;
}

/** A manifest's scenario, such that it gives the cells that were run. */
export function storedScenario(scenario: Tree, productVersion: unknown, cells: unknown): Tree {
  const hasFasst =
    isList(cells) && cells.some((cell) => valueAt(cell, ['operatingModel', 'type']) === 'fasst');
  const isAffected = productVersion === '0.1.0' && hasFasst;
  return isAffected ? overrideAt(scenario, ['operatingModel', 'asOf'], productVersion) : scenario;
}
