import type { Tree } from '../settings/tree.js';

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
  readonly month?: number;
  /** The age, or the length class's lower edge, of a composition. */
  readonly class?: number;
  readonly observed: number;
  readonly predicted: number;
  /** In standard deviations, on the scale of the likelihood. */
  readonly residual: number;
}

/** The fitted stock at the start of a year after its data, by the estimator's own dynamics. */
export interface Outlook {
  /** SSB or, for a model without it, biomass, with its unfished and MSY levels. */
  readonly biomass: number;
  readonly unfishedBiomass: number;
  readonly msyBiomass: number;
  /** As F or, for a production model, as a harvest rate. */
  readonly fmsy: number;
  /** That year's catch in mass (t in a study) under this F or harvest rate. */
  catchAt(f: number): number;
}

/** From the catches in mass of the years after the data, to the outlook for the year that follows them. */
export interface Forecast {
  (catches: readonly number[]): Outlook;
  /** The year of the first of those catches, if it may not be the one after the fit's series. */
  readonly from?: number;
  /** The true quantity that matches its biomass over BMSY, if the fit's series do not tell. */
  readonly state?: string;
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
  /** The age that `recruits` counts and from which `numbers` sums, if it may differ from the stock's first. */
  readonly firstAge?: number;
  /** For series by season: the calendar month in which a season starts. */
  readonly firstMonth?: number;
  readonly residuals?: readonly Residual[];
  /** The parts that sum to the objective. */
  readonly components?: Readonly<Record<string, number>>;
  /** For each withheld index value in turn, its prediction, or null if the fit has none. */
  readonly predictions?: readonly (number | null)[];
  /** The free parameters at the optimum, on the scale of the search. The name of a logarithm begins with `ln `. */
  readonly parameters?: ReadonlyMap<string, number>;
  /** With the components, for comparing models of the same data. Each penalty in the likelihood is zero at its centre. */
  readonly support?: Readonly<Record<'negativeLogLikelihood' | 'parameters' | 'deviations', number>>;
  /** With the components: the fitted stock as a scenario's `operatingModel`, and what that leaves out. */
  readonly conditioned?: { readonly operatingModel: Tree; readonly notices: readonly string[] };
  /** Absent where the fit has no reference points. */
  readonly forecast?: Forecast;
  /** What was chosen or left out. A study counts equal notices, so they hold no fitted values. */
  readonly notices?: readonly string[];
}
