// A stored scenario names its preset, so a preset that is corrected must stay on offer as it was.
import { z } from 'zod';
import { overrideAt, withoutNulls } from '../../settings/override.js';
import { isList, type Tree, valueAt } from '../../settings/tree.js';

export const presetVersionSchema = z
  .literal('0.1.0')
  .optional()
  .describe('Take the preset as this version had it. A stored run of that version opens with it.');

/** In version 0.1.0 no preset chose a scheme, which left Lie splitting. */
export function presetAsOf(settings: Tree, version: z.infer<typeof presetVersionSchema>): Tree {
  return version === undefined ? settings : withoutNulls({ ...settings, scheme: null });
}

/** A manifest's scenario, such that it gives the cells that were run. */
export function storedScenario(scenario: Tree, productVersion: unknown, cells: unknown): Tree {
  const hasScheme = isList(cells) && cells.some((cell) => valueAt(cell, ['operatingModel', 'scheme']));
  const isAffected = productVersion === '0.1.0' && hasScheme && JSON.stringify(scenario).includes('preset"');
  return isAffected ? overrideAt(scenario, ['operatingModel', 'presetVersion'], productVersion) : scenario;
}
