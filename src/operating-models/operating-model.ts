import type { z } from 'zod';
import type { CurveSettings } from '../biology/curve.js';
import type { EquilibriumCurve, EquilibriumPoint, ReferenceState } from '../biology/equilibrium.js';
import type { IndexUnit } from '../data/data-set.js';
import type { StockBiology } from '../data/known-biology.js';
import type { RandomStreams } from '../numerics/random-streams.js';
import type { Tree } from '../settings/tree.js';
import type { FleetControl } from './history.js';
import type { Truth, YearState } from './truth.js';

/** What a stock can be observed by. A model leaves out what it does not have. */
export interface StockStructure {
  /** Of the history. */
  readonly years: readonly [first: number, last: number];
  /** The last year that can be simulated, closed loop included. */
  readonly lastYear: number;
  readonly monthly: boolean;
  readonly fleets: readonly string[];
  readonly zones?: readonly string[];
  /** With zones: for each fleet, those (by number) in which it fishes. */
  readonly fishingGrounds?: readonly (readonly number[])[];
  /** False for a model of biomass alone. */
  readonly countsFish: boolean;
  readonly ages?: readonly number[];
  /** Lower edges, in cm. The last class is open-ended. */
  readonly lengthClasses?: readonly number[];
  /** In years, for otoliths. The last stands for that age and older. */
  readonly exactAges?: readonly number[];
  readonly carriesTags?: boolean;
}

/** A part of a year and of the stock. Without a month (1 to 12) or a zone (by number), it is the whole. */
export interface Stratum {
  readonly month?: number;
  readonly zone?: number;
}

/** How an index looks at the stock: through a fleet (by number) or a survey's own selectivity. */
export interface View {
  readonly gear: number | CurveSettings;
  /** A fraction of the way through the stratum, or the mean over it. */
  readonly timing: number | 'mean';
  /** How a fleet's zones and months are pooled: by its effort (the default), or all alike. */
  readonly pooling?: 'effort' | 'area';
}

/** Totals are in t or numbers, and compositions in numbers. */
export interface Fish {
  total(unit: IndexUnit): number;
  atAge(): Float64Array;
  atLength(): Float64Array;
}

export interface Catch extends Fish {
  /** Where the stock has exact ages: for each of them, the numbers at length. */
  atExactAgeAndLength?(): Float64Array[];
}

/** Expected numbers of tagged fish, carried by the rates of the stock itself. */
export interface TagGroup {
  /**
   * Takes the group through one month of the year just simulated, with `loss` per year added to its mortality.
   * Returns its expected catch at length, by fleet and zone.
   */
  passMonth(truth: TrueYear, month: number, loss: number): Float64Array[][];
  fork(): TagGroup;
}

/** The year just simulated. It reads the model's working arrays, so it holds only until the next year is. */
export interface TrueYear {
  readonly year: number;
  effort(fleet: number, stratum: Stratum): number;
  caught(fleet: number, stratum: Stratum): Catch;
  /** Abundance times selectivity. Its mean, times the fleet's catchability, is catch per unit effort. */
  seen(view: View, stratum: Stratum): Fish;
  /** 1 for a survey. */
  catchability(view: View, stratum: Stratum, unit: IndexUnit): number;
  /** Where the stock carries tags: a group of these numbers at length, by zone. */
  tag?(released: readonly Float64Array[]): TagGroup;
}

/** What the fleets are to do in a year after the history. */
export interface Orders {
  /** By fleet. */
  readonly controls: readonly FleetControl[];
  /** For a monthly stock, January to December. The effort of a closed month is lost. */
  readonly closedMonths?: readonly boolean[];
}

/** One replicate's stock, moving through the years. */
export interface Simulation {
  /** Without orders it follows the history. */
  advance(orders?: Orders): TrueYear;
  /** A copy that goes its own way from here, with the same luck. It may share this one's working arrays. */
  fork(): Simulation;
  /** The year just simulated. */
  latest(): Omit<YearState, 'biomass'>;
  /** Once the history is over: the equilibria under its last year's parameters and fleet pattern. */
  equilibrium(): EquilibriumCurve;
  /** Under the parameters and efforts of the year just simulated. Absent where neither can change. */
  latestReference?(): ReferenceState;
  /** Once the history is over. */
  truth(): Truth;
}

/** The written parameters, in the terms that estimators use. */
export interface StockDescription {
  readonly biology: StockBiology;
  selectivityAtAge(survey: CurveSettings, timing: View['timing']): number[];
}

/** How finely a stock's equations are solved. */
export interface Resolution {
  readonly scheme: string;
  /** Of a length cell, in cm. */
  readonly width: number;
  /** Where the steps are the scheme's, and not part of the model. */
  readonly stepsPerMonth?: number;
  /** The settings that cut each cell and each step into so many parts. */
  finer(cells: number, steps: number): Tree;
  /** Under the written rates. An effort `near` it saves the search. Absent where a whole history is as quick. */
  msy?(near?: number): EquilibriumPoint;
}

/** A model with its parameters set. It holds no chance and no state, so replicates can share it. */
export interface Stock {
  readonly structure: StockStructure;
  /** Absent for a model of biomass alone. */
  describe?(): StockDescription;
  /** Where each replicate draws its own parameters: the stock at their estimates, which is all that may be told. */
  readonly estimated?: Stock;
  /** For the estimator of the same model. */
  readonly fasstSettings?: Tree;
  /** Of settings that are allowed, but need care. */
  readonly notices?: readonly string[];
  /** Throws a SettingError if the stock cannot be seen through this selectivity. */
  checkSurvey(selectivity: CurveSettings): void;
  /** The least and the most that a curve comes to, over the stock's ages or lengths. */
  rangeOf?(curve: CurveSettings): [least: number, most: number];
  /** Absent where the dynamics have no numerical error. */
  readonly resolution?: Resolution;
  start(streams: RandomStreams): Simulation;
}

/** What the rest of a study will ask of a stock, which may let it take a cheaper form. */
export interface Demands {
  readonly ages: boolean;
  readonly exactAges: boolean;
  /** Years of closed loop after the history. */
  readonly futureYears?: number;
}

export interface OperatingModel<Settings extends object = object> {
  readonly type: string;
  readonly description: string;
  readonly settings: z.ZodType<Settings>;
  /** Throws a SettingError for settings that do not fit together. */
  create(settings: Settings, demands?: Demands): Stock;
}
