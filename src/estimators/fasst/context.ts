import type { Tape, Variable } from '../../numerics/tape.js';
import type { Effort } from './effort.js';
import type { Layout } from './layout.js';
import type { Parameters } from './parameters.js';
import type { FasstSettings } from './settings.js';

/** What every part of the model is recorded with. */
export interface Context {
  readonly tape: Tape;
  readonly parameters: Parameters;
  readonly settings: FasstSettings;
  readonly layout: Layout;
  readonly effort: Effort;
  readonly notices: Set<string>;
  /** A constant that the search holds at 1 until its last phase. */
  readonly isEarly: Variable;
}

/** The usual order of freeing parameters: what sets the scale and the sizes, then the rest, then the drift. */
export const PHASES = { scale: 1, sizes: 1, rates: 2, drift: 3 } as const;
