import type { Tree } from '../../settings/tree.js';

/** An operating model's settings under a name, for a scenario to start from. */
export interface Preset {
  readonly name: string;
  readonly description: string;
  readonly settings: Tree;
}
