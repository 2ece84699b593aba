/** One line of bias.csv. A null is a value that cannot be computed, such as the MCSE of one replicate. */
export interface BiasRow {
  readonly scenario: number;
  readonly estimator: string;
  readonly quantity: string;
  /** Null for a quantity that is not a series. */
  readonly year: number | null;
  readonly statistic: string;
  readonly estimate: number | null;
  readonly mcse: number | null;
  /** Replicates that entered the statistic. */
  readonly n: number;
  /** Replicates whose fit did not converge. */
  readonly nFailed: number;
}
