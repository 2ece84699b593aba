import type { z } from 'zod';
import type { DataOutline, DataSet, TableName } from '../data/data-set.js';
import type { KnownBiology } from '../data/known-biology.js';
import type { Outlook } from '../estimators/assessment.js';
import type { Evidence } from './new-data.js';

/** All that a rule may know when it is asked for advice. Catches are in t. */
export interface Situation {
  /** The year of the decision. */
  readonly year: number;
  /** The data that have arrived by then. */
  readonly data: DataSet;
  /** Those that had arrived by the first decision, for yardsticks that are set once. */
  readonly firstData: DataSet;
  /** A rule that moves the last advice must weigh here whatever it moves it by. */
  readonly evidence: Evidence;
  /** The last year for which a table can have arrived. */
  readonly lastYearOf: (table: TableName) => number;
  /** The catch limit last set or agreed or, before any, the last historical catch. */
  readonly lastAdvice: number;
  /** As it was reported. */
  readonly lastHistoricalCatch: number;
  /** For what the user should know of how the advice came about. */
  readonly notices: Set<string>;
  /** For a rule that needs an assessment: the stock as estimated for the year in which the advice starts. */
  readonly outlook?: Outlook;
}

/** A catch limit in t, or effort as a multiple of the last historical year's or of the true effort at MSY. */
export type Advice =
  { readonly catch: number } | { readonly effort: number; readonly relativeTo?: 'last-year' | 'msy' };

export function amountOf(advice: Advice): number {
  return 'catch' in advice ? advice.catch : advice.effort;
}

export interface Rule<Settings extends object = object> {
  readonly type: string;
  readonly description: string;
  readonly settings: z.ZodType<Settings>;
  /** What it needs of an estimator: a forecast of the stock, or the depletion of the season under way. */
  readonly assessment?: 'forecast' | 'season';
  /** The tables that it must read itself, and those that it may. */
  readonly needs?: readonly TableName[];
  readonly uses?: readonly TableName[];
  /** Set if its advice is effort, to which catch limits do not apply. */
  readonly setsEffort?: boolean;
  /** Throws a SettingError when data of this shape could never serve these settings. */
  check?(settings: Settings, outline: DataOutline): void;
  /** Replaces assumptions left to the operating model with its values. */
  assume?(settings: Settings, known: KnownBiology): Settings;
  /** If it throws, the procedure falls back. */
  advise(situation: Situation, settings: Settings): Advice;
  /** For a rule that acts in season: whether to close, given the estimated share of the unfished cohort left. */
  closes?(depletion: number, settings: Settings): boolean;
}
