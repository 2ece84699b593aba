import { override } from '../settings/override.js';
import type { Tree } from '../settings/tree.js';
import type { FormatDefaults } from './data-source.js';

export interface Layered {
  readonly tree: Tree;
  readonly beneath: Tree;
  readonly notices: string[];
  /** The files whose settings do not stand. */
  readonly unused: string[];
}

/** Lays the user's settings over those of the data's format, and tells of the ones that stand. */
export function overDefaults(
  defaults: FormatDefaults | undefined,
  estimator: string,
  written: Tree,
): Layered {
  const applies = defaults?.estimator === estimator;
  const files = Object.entries(defaults?.files ?? {});
  const unused = files.flatMap(([key, names]) => (applies && written[key] === undefined ? [] : names));
  if (!applies) return { tree: written, beneath: {}, notices: [], unused };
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
    unused,
  };
}
