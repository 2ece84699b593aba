import type { Performance } from '../statistics/performance.js';
import type { Searched } from './counterexample.js';
import type { Landscape } from './landscape.js';

/** What the search found for one claim. */
export interface Finding extends Landscape, Omit<Searched, 'counterexample'> {
  readonly name: string;
  /** In words. */
  readonly claim: string;
  /** The statistic in the scenario as written. */
  readonly base: Performance;
  /** Absent if nothing was confirmed. Its statistic is from fresh streams. */
  readonly counterexample?: Performance & {
    /** Empty if the base scenario itself breaks the claim. */
    readonly departures: readonly {
      readonly setting: string;
      readonly base: number;
      readonly value: number;
    }[];
    readonly seed: number;
    /** Its scenario, within the folder. */
    readonly file: string;
  };
  /** Run for this claim, in all. */
  readonly replicates: number;
}

export interface StressResult {
  readonly name: string;
  readonly seed: number;
  readonly batch: number;
  readonly findings: readonly Finding[];
  readonly folder: string;
}
