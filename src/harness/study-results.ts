import type { BiasRow } from '../statistics/bias-row.js';
import type { ManagementResults } from './management-results.js';

/** The version of the result folder's layout. A reader of a later version must migrate this one. */
export const RESULTS_FORMAT_VERSION = 1;

export interface Manifest {
  readonly formatVersion: number;
  readonly productVersion: string;
  readonly nodeVersion: string;
  readonly name: string;
  readonly description?: string;
  readonly seed: number;
  readonly replicates: number;
  /** SHA-256 of the cells' settings: all that decides a replicate but its seed and number. */
  readonly scenarioHash: string;
  /** The scenario with every override applied. It is what `run` reads when given the manifest. */
  readonly scenario: Readonly<Record<string, unknown>>;
  /** Each cell's settings, with presets and defaults filled in. */
  readonly cells: readonly Readonly<Record<string, unknown>>[];
  /** By cell, if the scenario pools them. */
  readonly weights?: readonly number[];
}

/** One line of scenarios.csv. */
export interface CellRow {
  readonly scenario: number;
  /** The value of each varied setting as text, by path. */
  readonly varied: Readonly<Record<string, string>>;
}

/** The status, in failures.csv, of a projection that could not be finished. */
export const PROJECTION_FAILED = 'projection-failed';

/** The status, in failures.csv, of a failed simulation in a study that runs the truth alone. */
export const SIMULATION_FAILED = 'simulation-failed';

/** One line of failures.csv: the fits, decisions or projections of one cell that ended in one status. */
export interface FailureRow {
  readonly scenario: number;
  readonly estimator: string;
  readonly status: string;
  readonly count: number;
  readonly firstReplicate: number;
  /** That replicate's message. */
  readonly message: string;
  /** Absent for fits to the history. With it, the row counts fallbacks or failed projections. */
  readonly procedure?: string;
}

/** One line of notices.csv. */
export interface NoticeRow {
  readonly scenario: number;
  /** The estimator that gave it, or empty for the simulation. */
  readonly estimator: string;
  readonly notice: string;
  /** Replicates that gave it. */
  readonly count: number;
  /** For a notice given in the closed loop. */
  readonly procedure?: string;
}

/** One line of truth-summary.csv: a true value over a cell's replicates. Null cannot be computed. */
export interface TruthSummaryRow {
  readonly scenario: number;
  readonly quantity: string;
  readonly year: number | null;
  readonly mean: number | null;
  readonly mcse: number | null;
  readonly median: number | null;
  readonly q05: number | null;
  readonly q95: number | null;
  /** Replicates with a value, and simulations that failed. */
  readonly n: number;
  readonly nFailed: number;
  /** The mean over that of cell 1, less 1, in the replicates that both have. Null in cell 1. */
  readonly difference: number | null;
  readonly differenceMcse: number | null;
}

/** A study's summaries: everything in its folder but the rows of single replicates. */
export interface StudyResults {
  readonly manifest: Manifest;
  readonly cells: readonly CellRow[];
  readonly bias: readonly BiasRow[];
  readonly failures: readonly FailureRow[];
  readonly notices: readonly NoticeRow[];
  readonly management?: ManagementResults;
  /** In a study with no estimator and no management. */
  readonly truth?: readonly TruthSummaryRow[];
}
