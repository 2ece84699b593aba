import type { Searched } from './counterexample.js';
import type { Failures } from './failures.js';
import type { Landscape } from './landscape.js';
import type { Measured } from './measure-samples.js';

/** What the search found for one claim. */
export interface Finding extends Landscape, Omit<Searched, 'counterexample'> {
  readonly name: string;
  /** In words. */
  readonly claim: string;
  /** The statistic in the scenario as written. */
  readonly base: Measured;
  /** Absent if nothing was confirmed. Its statistic is from fresh streams. */
  readonly counterexample?: Measured & {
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
  readonly failures: Failures;
}

export interface StressResult {
  readonly name: string;
  readonly seed: number;
  readonly batch: number;
  readonly findings: readonly Finding[];
  readonly folder: string;
}
