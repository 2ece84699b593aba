import type { RandomStreams } from '../numerics/random-streams.js';
import type { StockStructure, TagGroup, TrueYear } from '../operating-models/operating-model.js';
import type { LengthClasses } from './length-classes.js';
import type { Place } from './places.js';
import type { TagSettings } from './settings.js';
import type { Records } from './source.js';

export interface Programme {
  readonly name: string;
  readonly structure: StockStructure;
  readonly lengthClasses: LengthClasses;
  readonly places: readonly Place[];
  /** As the data name them: a stock with one zone has no name for it. */
  readonly zoneNames: readonly (string | undefined)[];
}

/** A programme in one year of one replicate. */
export interface Season extends Programme {
  readonly settings: TagSettings;
  readonly truth: TrueYear;
  readonly streams: RandomStreams;
  readonly records: Records;
}

/** The fish that a programme tagged in one month. */
export interface Group {
  readonly name: string;
  readonly fish: TagGroup;
  readonly unreturned: Unreturned;
  monthsLeft: number;
}

/** A group's tags that have not come back, whether their fish are alive or not. */
export interface Unreturned {
  actual: number;
  expected: number;
}
