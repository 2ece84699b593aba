import type { CatchRecord, Composition, IndexRecord } from '../data/data-set.js';
import type { RandomStreams } from '../numerics/random-streams.js';
import type { Stock, TrueYear } from '../operating-models/operating-model.js';
import type { ObservationSettings } from './settings.js';

/** What a source of data is planned from. */
export interface Plan {
  readonly stock: Stock;
  readonly settings: ObservationSettings;
  /** The settings under their `changes`. */
  readonly inYear: (year: number) => ObservationSettings;
}

/** The data set as it grows. */
export interface Records {
  readonly catch: CatchRecord[];
  readonly index: IndexRecord[];
  readonly ages: Composition[];
  readonly lengths: Composition[];
  readonly notices: Set<string>;
}

/** One catch series, index or sampling programme. Given a replicate's streams, it records each year in turn. */
export type Source = (streams: RandomStreams) => (truth: TrueYear, records: Records) => void;
