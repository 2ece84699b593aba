export type Measure = 'truth' | 'estimate' | 'se' | 'relative_error' | 'absolute_error' | 'converged';

export type Verdict =
  'identical' | 'within-tolerance' | 'within-monte-carlo-error' | 'moved' | 'only-in-a' | 'only-in-b';

/** Whose result it is: an estimator's, or with an empty estimator a procedure's. */
export interface Owner {
  readonly estimator: string;
  readonly procedure?: string;
}

/** Which result of a cell. An estimator's convergence is the quantity `fit`, and a procedure's `projection`. */
export interface ResultName extends Owner {
  readonly quantity: string;
  readonly year: number | null;
  readonly measure: Measure;
}

/** The number of one cell in each run. */
export interface CellPair {
  readonly scenarioA: number;
  readonly scenarioB: number;
}

/** Changes are B - A. Null cannot be computed, or needs pairs and the seeds differ. */
export interface Change {
  readonly nA: number;
  readonly nB: number;
  readonly meanA: number | null;
  readonly meanB: number | null;
  /** In the result's own units, as are `mcse` and `largestChange`. */
  readonly meanChange: number | null;
  readonly mcse: number | null;
  /** The mean change in the terms of the tolerance. */
  readonly relativeChange: number | null;
  /** The change in the replicate that moved most for its size. */
  readonly largestChange: number | null;
  readonly largestRelativeChange: number | null;
  readonly largestReplicate: number | null;
  readonly nBeyondTolerance: number | null;
  /** Replicates that converged in both runs and have the value in A alone. */
  readonly nLost: number | null;
}

export interface ComparedResult extends CellPair, ResultName, Change {
  readonly verdict: Verdict;
}

/** A cell with no number in one run is only in the other. */
export interface ComparedCell {
  readonly scenarioA: number | null;
  readonly scenarioB: number | null;
  /** The value of each varied setting as text, by path. */
  readonly varied: Readonly<Record<string, string>>;
}

/** Null where a run has no such setting. */
export interface RunDifference {
  readonly path: string;
  readonly a: unknown;
  readonly b: unknown;
  /** The cells of A in which it differs, unless that is all that were compared. */
  readonly scenarios?: readonly number[];
}

export interface StatusChange extends CellPair, Owner {
  readonly from: string;
  readonly to: string;
  readonly count: number;
}

export interface Rule {
  readonly tolerance: number;
  readonly strict: boolean;
  /** Whether the runs share a seed, so that each replicate faced the same luck in both. */
  readonly paired: boolean;
}

export interface Comparison extends Rule {
  readonly passed: boolean;
  /** Why it did not pass. */
  readonly reasons: readonly string[];
  /** How many replicates of each cell both runs have. */
  readonly replicates: number;
  readonly differences: readonly RunDifference[];
  readonly cells: readonly ComparedCell[];
  /** Empty unless paired. */
  readonly statusChanges: readonly StatusChange[];
  readonly results: readonly ComparedResult[];
}

export const DEFAULT_TOLERANCE = 1e-4;
