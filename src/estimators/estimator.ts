import type { z } from 'zod';
import type { DataOutline, DataSet, IndexRecord, TableName } from '../data/data-set.js';
import type { KnownBiology } from '../data/known-biology.js';
import type { Assessment } from './assessment.js';
import type { SearchControl } from './search-control.js';

export interface FitOptions {
  readonly standardErrors: boolean;
  /** Asks for the residuals and the objective's components. */
  readonly residuals: boolean;
  /** Asks for `Assessment.parameters` and `Assessment.forecast`. */
  readonly state?: boolean;
  readonly search?: SearchControl;
  /** Index values that are not in the data, for `Assessment.predictions`. They must not move the fit. */
  readonly withheld?: readonly IndexRecord[];
  /** A slow estimator calls it often, with a line that says how far it has come. */
  readonly progress?: (line: string) => void;
}

export interface Estimator<Settings extends object = object> {
  readonly type: string;
  readonly description: string;
  /** Parsing its own output must change nothing, since `simulate` writes parsed settings for `fit` to read. */
  readonly settings: z.ZodType<Settings>;
  /** The tables without which it cannot run. */
  needs(settings: Settings): readonly TableName[];
  /** Further tables that it fits if they are there. */
  readonly uses?: readonly TableName[];
  /** Its estimates are of single cohorts, so a study needs the truth by age to score them. */
  readonly followsCohorts?: boolean;
  /** What it can give a rule: `Assessment.forecast`, or the `depletion` of a season under way. */
  informs?(settings: Settings): 'forecast' | 'season' | undefined;
  /** Throws a SettingError when data of this shape could never be fitted with these settings. */
  check?(settings: Settings, outline: DataOutline): void;
  /** In a study, replaces assumptions left to the operating model with its values. */
  assume?(settings: Settings, known: KnownBiology): Settings;
  /** Throws an InputError when the data cannot be fitted. A poor fit is a status, not an exception. */
  fit(data: DataSet, settings: Settings, options: FitOptions): Assessment;
}
