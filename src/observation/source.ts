import type { DataSet, TableName } from '../data/data-set.js';
import type { RandomStreams } from '../numerics/random-streams.js';
import type { Stock, TrueYear } from '../operating-models/operating-model.js';
import type { LengthClasses } from './length-classes.js';
import type { ObservationSettings } from './settings.js';
import type { Group } from './tag-programme.js';

/** What a source of data is planned from. */
export interface Plan {
  readonly stock: Stock;
  readonly settings: ObservationSettings;
  /** The settings under their `changes`. */
  readonly inYear: (year: number) => ObservationSettings;
  /** Where the stock has lengths. */
  readonly lengthClasses?: LengthClasses;
}

/** The data set as it grows. */
export type Records = { readonly [Name in TableName]: NonNullable<DataSet[Name]>[number][] } & {
  readonly notices: Set<string>;
  /** By year from the first, and fleet: the catch as reported, in t. A year that is missing has the one before's. */
  readonly reportedMasses: (readonly number[])[];
  /** By programme: the tagged fish still at large. */
  readonly tagGroups: Map<string, Group[]>;
};

/**
 * One series, index or programme. Given a replicate's streams, it records each year in turn. It keeps nothing but
 * its luck outside `records`, so the futures that part from one history can share it.
 */
export type Source = (streams: RandomStreams) => (truth: TrueYear, records: Records) => void;
