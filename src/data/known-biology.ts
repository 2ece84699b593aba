import type { Tree } from '../settings/tree.js';
import type { IndexUnit } from './data-set.js';

/** What a study may tell an estimator, as defaults for its assumptions: parameters as written, never the stock's state. */
export interface KnownBiology {
  /** The production curve that peaks where the stock's does: MSY/B0 and BMSY/B0, on exploitable biomass. */
  readonly production: { readonly cmax: number; readonly shape: number };
  /** Absent for a model of biomass alone. */
  readonly stock?: StockBiology;
  /** As the data's cv column has it, if it has one for every fleet alike. */
  readonly catchCv?: number;
  readonly indices: readonly KnownIndex[];
  /** Where the operating model is FASST: its settings, and those of `observation`. */
  readonly fasst?: { readonly model: Tree; readonly observation: Tree };
}

export interface KnownIndex {
  readonly name: string;
  /** The fleet whose CPUE it is, or else what the survey selects. */
  readonly fleet?: string;
  readonly selectivityAtAge?: readonly number[];
  /** Absent where the survey selects by age. */
  readonly selectivityAtLength?: (length: number) => number;
  readonly timing: number | 'mean';
  readonly unit: IndexUnit;
  readonly cv?: number;
}

/** Lists are by age, masses in kg, lengths in cm and rates per year. FASST's are those of its unfished stock. */
export interface StockBiology {
  readonly ages: readonly number[];
  readonly plusGroup: boolean;
  /** Whether fish grow and die month by month, rather than keeping their size through the year. */
  readonly monthly: boolean;
  /** What the stock's F is the largest over. */
  readonly fishingBy: 'age' | 'length';
  readonly steepness: number;
  readonly recruitmentCurve: 'beverton-holt' | 'ricker';
  readonly naturalMortality: readonly number[];
  /** At the start of the year. In FASST age 0 is yet to be born, and weighs nothing. */
  readonly mass: readonly number[];
  /** The share of that mass that counts as SSB, so with any female share in it. */
  readonly maturity: readonly number[];
  /** Over the year. */
  readonly meanMass: readonly number[];
  readonly fleets: readonly KnownFleet[];
  /** Absent for a stock without growth. */
  readonly length?: KnownLength;
  /** For a monthly stock: its youngest cohort, through the twelve months from a calendar month. */
  readonly season?: (firstMonth: number) => KnownSeason;
  /** For a monthly stock with seasonal effort: the first calendar month that has least. */
  readonly quietestMonth?: number;
}

export interface KnownFleet {
  readonly name: string;
  /** The years in which its selectivity changes. */
  readonly eraStarts: readonly number[];
  /** The mean mass of the fish that it catches at each age. */
  readonly catchMass: readonly number[];
}

export interface KnownLength {
  /** Mean and SD at each age over the year, which is when fish are caught. */
  readonly mean: readonly number[];
  readonly sd: readonly number[];
  readonly massAt: (length: number) => number;
}

export interface KnownSeason {
  /** Of the cohort's fish in the catch, in each month. */
  readonly meanMass: readonly number[];
  readonly naturalMortality: number;
}
