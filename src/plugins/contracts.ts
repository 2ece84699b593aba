// What users' modules are written against. These types must keep working, so they share none with the harness but the data set.
import type { DataSet } from '../data/data-set.js';

interface ModuleBase<Settings> {
  /** Every setting, with its default: numbers, text, booleans, lists and maps. */
  readonly settings?: Settings;
  /** Throws to refuse the settings before anything runs. */
  readonly check?: (settings: Settings) => void;
}

/** A fitted stock at the start of a year. Masses are in t. */
export interface StockOutlook {
  /** SSB or, for a model without it, biomass, with its unfished and MSY levels. */
  readonly biomass: number;
  readonly unfishedBiomass: number;
  readonly msyBiomass: number;
  /** As F or as a harvest rate. */
  readonly fmsy: number;
  /** That year's catch under this F or harvest rate. */
  readonly catchAt: (f: number) => number;
}

interface ReportedEstimate {
  readonly estimate: number;
  readonly se?: number | null;
}

/** The JSON of `fit --json`. */
export interface FitReport {
  readonly status:
    'converged' | 'catch-penalty' | 'on-bound' | 'large-gradient' | 'hessian-not-positive-definite' | 'error';
  readonly message?: string;
  readonly objective?: number | null;
  readonly maxGradient?: number | null;
  readonly quantities?: Readonly<Record<string, ReportedEstimate>>;
  readonly series?: Readonly<Record<string, readonly (ReportedEstimate & { readonly year: number })[]>>;
  /** The age that `recruits` counts, if it is not the stock's first. */
  readonly firstAge?: number;
  /** For series by season: the calendar month in which one starts. */
  readonly firstMonth?: number;
  readonly notices?: readonly string[];
  /** Under `forecast: 'own'`: from the catches of the years after the data, to the year that follows them. */
  readonly forecast?: (catches: number[]) => StockOutlook;
}

export interface EstimatorModule<Settings = object> extends ModuleBase<Settings> {
  /** The tables that it is given. Default: catch and index. */
  readonly needs?: readonly (keyof DataSet)[];
  /** How a fit reaches the year of the advice. Without it, the estimator informs no rule. */
  readonly forecast?: 'production' | 'own';
  readonly fit: (
    data: DataSet,
    settings: Settings,
    options: { readonly standardErrors: boolean },
  ) => FitReport;
}

/** All that a rule knows. Catches are in t. */
export interface RuleSituation {
  /** The year of the decision. */
  readonly year: number;
  /** What has arrived by then. */
  readonly data: DataSet;
  /** The catch limit last set or agreed or, before any, the last historical year's catch. */
  readonly lastAdvice: number;
  readonly lastHistoricalCatch: number;
  /** Under `usesEstimator`: the stock as estimated for the year in which the advice starts. */
  readonly outlook?: StockOutlook;
}

export interface RuleModule<Settings = object> extends ModuleBase<Settings> {
  /** The tables without which it cannot run. It is not asked again until one of their indices or samples is new. */
  readonly needs?: readonly (keyof DataSet)[];
  readonly usesEstimator?: boolean;
  /** A catch limit in t (the default), or effort as a multiple of the last historical year's. */
  readonly sets?: 'catch' | 'effort';
  readonly advise: (situation: RuleSituation, settings: Settings) => number;
}

/** Each name is its own stream, which depends only on the seed, the replicate and the year. */
export interface Chance {
  /** On [0, 1). */
  readonly uniform: (name: string) => number;
  /** With mean 0 and SD 1. */
  readonly normal: (name: string) => number;
}

/** One year of a stock, in t. The biomasses are those at its start. */
export interface StockYear {
  readonly catch: number;
  /** Exploitable. */
  readonly biomass: number;
  readonly ssb: number;
  readonly totalBiomass: number;
  readonly recruits?: number;
}

export interface OperatingModelModule<Settings = object, State = unknown> extends ModuleBase<Settings> {
  /** The largest F, or harvest rate, that the model can take. */
  readonly maxF: number;
  /** The state at the start of the first year, as plain data. */
  readonly start: (settings: Settings, chance: Chance) => State;
  /** One year, from a copy of the state. A year may be tried at several values of F. */
  readonly advance: (
    state: State,
    fishing: { readonly year: number; readonly f: number },
    settings: Settings,
    chance: Chance,
  ) => StockYear & {
    readonly next: State;
    /** The mass that an index sees, a fraction of the way through the year or as the mean over it. */
    readonly abundance: (timing: number | 'mean') => number;
  };
  /** The year in which the stock settles under a constant F, without chance. */
  readonly equilibrium: (f: number, settings: Settings) => StockYear;
}
