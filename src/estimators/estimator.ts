import type { z } from 'zod';
import type { DataOutline, DataSet, TableName } from '../data/data-set.js';
import type { Assessment } from './assessment.js';

/** The true values that an estimator's assumptions may default to in a study. Never the stock's state. */
export interface KnownBiology {
  /** The production curve that peaks where the stock's does: MSY/B0 and BMSY/B0, on exploitable biomass. */
  readonly production: { readonly cmax: number; readonly shape: number };
}

export interface FitOptions {
  readonly standardErrors: boolean;
  readonly residuals: boolean;
}

export interface Estimator<Settings extends object = object> {
  readonly type: string;
  readonly description: string;
  /** Parsing its own output must change nothing, since `simulate` writes parsed settings for `fit` to read. */
  readonly settings: z.ZodType<Settings>;
  /** The tables without which it cannot run. */
  needs(settings: Settings): readonly TableName[];
  /** Throws a SettingError when data of this shape could never be fitted with these settings. */
  check?(settings: Settings, outline: DataOutline): void;
  /** In a study, replaces assumptions left to the operating model with its values. */
  assume?(settings: Settings, known: KnownBiology): Settings;
  /** Throws an InputError when the data cannot be fitted. A poor fit is a status, not an exception. */
  fit(data: DataSet, settings: Settings, options: FitOptions): Assessment;
}
