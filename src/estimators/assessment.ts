export interface Estimate {
  readonly estimate: number;
  /** Absent when standard errors were not asked for, or the Hessian gave none. */
  readonly se?: number;
}

export interface YearlyEstimate extends Estimate {
  readonly year: number;
}

/** `converged`, or the first of its conditions that failed. `error` is a fit that threw or gave no number. */
export type FitStatus =
  'converged' | 'catch-penalty' | 'on-bound' | 'large-gradient' | 'hessian-not-positive-definite' | 'error';

/** One observation beside its fitted value. */
export interface Residual {
  readonly table: string;
  /** The index or fleet. */
  readonly name: string;
  readonly year: number;
  readonly observed: number;
  readonly predicted: number;
  /** In standard deviations, on the scale of the likelihood. */
  readonly residual: number;
}

/** The result of one fit. Names that data/quantities.ts defines must follow those definitions. */
export interface Assessment {
  readonly status: FitStatus;
  /** Why the status is not `converged`. */
  readonly message?: string;
  /** Null when the fit gave none. */
  readonly objective: number | null;
  readonly maxGradient: number | null;
  readonly quantities: Readonly<Record<string, Estimate>>;
  readonly series: Readonly<Record<string, readonly YearlyEstimate[]>>;
  readonly residuals?: readonly Residual[];
  /** What was chosen or left out. A study counts equal notices, so they hold no fitted values. */
  readonly notices?: readonly string[];
}
