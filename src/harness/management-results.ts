import type { Performance } from '../statistics/performance.js';
import type { DRAWN_QUANTITIES } from './loop-record.js';

export const POOLED = 'pooled';

/** A cell's number, or the cells of positive weight together. */
export type Scenario = number | typeof POOLED;

/** One line of performance.csv. */
export interface PerformanceRow extends Performance {
  readonly scenario: Scenario;
  readonly procedure: string;
  readonly statistic: string;
  readonly yearFrom: number;
  readonly yearTo: number;
}

/** One line of differences.csv: the procedure less the baseline. */
export interface DifferenceRow extends PerformanceRow {
  readonly baseline: string;
}

export type DrawnQuantity = (typeof DRAWN_QUANTITIES)[number];

/** One line of bands.csv: percentiles over replicates. */
export interface BandRow extends Readonly<Record<'q05' | 'q25' | 'q50' | 'q75' | 'q95', number>> {
  readonly scenario: Scenario;
  /** Empty in the history. */
  readonly procedure: string;
  readonly year: number;
  readonly quantity: DrawnQuantity;
  readonly n: number;
}

/** One line of examples.csv or kobe.csv. */
export interface PointRow {
  readonly scenario: number;
  readonly replicate: number;
  /** Empty in the history. */
  readonly procedure: string;
  readonly year: number;
  readonly ssbSsbmsy: number;
  readonly fFmsy: number;
  readonly catch: number;
}

/** The summaries of a study with management. Each is the table of its name. */
export interface ManagementResults {
  readonly performance: readonly PerformanceRow[];
  readonly differences: readonly DifferenceRow[];
  readonly bands: readonly BandRow[];
  readonly examples: readonly PointRow[];
  readonly kobe: readonly PointRow[];
}
