import { override } from '../settings/override.js';
import type { Tree } from '../settings/tree.js';
import type { FormatDefaults } from './data-source.js';

/** Lays the user's settings over those of the data's format, and tells of the ones that stand. */
export function overDefaults(
  defaults: FormatDefaults | undefined,
  estimator: string,
  written: Tree,
): { tree: Tree; beneath: Tree; notices: string[] } {
  if (defaults?.estimator !== estimator) return { tree: written, beneath: {}, notices: [] };
  // A preset is the user's choice of shape.
  const offered = Object.entries(defaults.settings).filter(([key]) => key !== 'shape' || !written.preset);
  const beneath = Object.fromEntries(offered);
  const notes = Object.entries(defaults.notes).filter(
    ([key]) => key in beneath && written[key] === undefined,
  );
  return {
    tree: override(beneath, written) as Tree,
    beneath,
    notices: [...notes.map(([, note]) => note), ...defaults.notices],
  };
}
