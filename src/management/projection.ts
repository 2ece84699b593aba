/** One year of the stock under a procedure. Masses are in t. */
export interface TrajectoryYear {
  readonly year: number;
  readonly ssb: number;
  readonly ssbRatio: number;
  readonly fRatio: number;
  readonly recruits?: number;
  readonly catch: number;
  /** Absent in the history and under advice on effort. */
  readonly tac?: number;
  /** What the fleets set out to take, after implementation error, and could not under the cap on F. */
  readonly shortfall?: number;
}

/** The status of a decision at which a rule had nothing that it had not already acted on. */
export const NO_NEW_DATA = 'no-new-data';

/** One line of the decision log. */
export interface Decision {
  readonly year: number;
  /** For a decision in season: the month about to start. */
  readonly month?: number;
  /** The first year in which the advice holds. */
  readonly adviceYear: number;
  /** The fit's status; `ok` for a rule without one; `no-new-data` or `error` if the rule could give no advice. */
  readonly status: string;
  readonly message?: string;
  /** The quantity of the next two: `ssb_ssbmsy`, `b_bmsy` or `depletion`. */
  readonly state?: string;
  readonly trueState?: number;
  readonly estimatedState?: number;
  /** Whether advice is a catch in t, a multiple of effort, or in season 1 for open and 0 for closed. */
  readonly kind: 'tac' | 'effort' | 'open';
  /** Before the limits. Absent after a failure. */
  readonly rawAdvice?: number;
  readonly advice: number;
  /** What would have held without this decision. Absent in season. */
  readonly previousAdvice?: number;
  /** The procedure had no new advice of its own. */
  readonly fallback: boolean;
}

/** One replicate's future under one procedure. */
export interface Projection {
  readonly procedure: string;
  readonly estimator?: string;
  /** Why there is none. The lists are then empty. */
  readonly failure?: string;
  readonly years: readonly TrajectoryYear[];
  readonly decisions: readonly Decision[];
  readonly notices: readonly string[];
}

/** What a replicate adds in a study with management. */
export interface ClosedLoop {
  /** Empty if the simulation failed. */
  readonly history: readonly TrajectoryYear[];
  readonly msy: number;
  /** In order of name. */
  readonly projections: readonly Projection[];
  /** For the statistics. The same in every replicate of a cell. */
  readonly scoring: Scoring;
}

export interface Scoring {
  readonly windows: readonly (readonly [first: number, last: number])[];
  /** The first that the scenario lists, for a statistic that names none. */
  readonly defaultWindow: readonly [first: number, last: number];
  readonly limitReference: number;
  readonly shutdownCatch: number;
}
