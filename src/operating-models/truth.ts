import { sum } from 'd3-array';
import type { ReferenceState } from '../biology/equilibrium.js';
import type { KnownBiology } from '../data/known-biology.js';
import type { QuantityName } from '../data/quantities.js';
import { seasonOf } from './cohorts.js';

/** One year of the stock, as data/quantities.ts defines each value. */
export interface YearState {
  readonly ssb: number;
  readonly biomass: number;
  readonly totalBiomass: number;
  readonly numbers?: number;
  readonly recruits?: number;
  readonly f: number;
  readonly catch: number;
  /** Where the stock has ages: as `numbers`, from its first age. */
  readonly numbersAtAge?: Float64Array;
  /** Where it has months too: the youngest ages' starting numbers and F in each month. See cohorts.ts. */
  readonly young?: { readonly numbers: Float64Array; readonly fishing: Float64Array };
}

export interface Truth {
  readonly firstYear: number;
  /** The age of recruits. */
  readonly firstAge?: number;
  /** The stock's own production curve, if it has one. */
  readonly production?: KnownBiology['production'];
  readonly states: readonly YearState[];
  readonly reference: ReferenceState;
  /** Each fleet's share of effort in the reference points. */
  readonly pattern: readonly number[];
  /** The model's constant numeric settings, by dotted path, for an estimator that fits them. */
  readonly parameters?: ReadonlyMap<string, number>;
  /** Where the simulation could not do as its settings asked. */
  readonly notices: readonly string[];
}

type Quantities<Value> = ReadonlyMap<string, Value>;

function byName<Value>(table: Partial<Record<QuantityName, Value>>): Quantities<Value> {
  return new Map(Object.entries(table));
}

const SINGLE = byName<(reference: ReferenceState) => number>({
  K: ({ unfished }) => unfished.biomass,
  bmsy: ({ msy }) => msy.biomass,
  fmsy: ({ msy }) => msy.f,
  msy: ({ msy }) => msy.yield,
  ssb0: ({ unfished }) => unfished.ssb,
  ssbmsy: ({ msy }) => msy.ssb,
  umsy: ({ msy }) => msy.yield / msy.biomass,
});

const YEARLY = byName<(state: YearState, reference: ReferenceState) => number | undefined>({
  b_bmsy: (state, { msy }) => state.biomass / msy.biomass,
  b_k: (state, { unfished }) => state.biomass / unfished.biomass,
  biomass: (state) => state.biomass,
  catch: (state) => state.catch,
  f: (state) => state.f,
  f_fmsy: (state, { msy }) => state.f / msy.f,
  harvest_rate: (state) => state.catch / state.biomass,
  numbers: (state) => state.numbers,
  recruits: (state) => state.recruits,
  ssb: (state) => state.ssb,
  ssb_ssb0: (state, { unfished }) => state.ssb / unfished.ssb,
  ssb_ssbmsy: (state, { msy }) => state.ssb / msy.ssb,
  total_biomass: (state) => state.totalBiomass,
  u_umsy: (state, { msy }) => state.catch / state.biomass / (msy.yield / msy.biomass),
});

/** Which fish an estimator counts, where that is its own choice. */
export interface Basis {
  readonly firstAge?: number;
  readonly firstMonth?: number;
  /** How many of a season's months to count (12). */
  readonly months?: number;
}

/** Undefined where the model has no such quantity or year, or a ratio's denominator is zero. */
export function trueValue(
  truth: Truth,
  quantity: string,
  year: number | null,
  basis: Basis = {},
): number | undefined {
  if (year === null) return SINGLE.get(quantity)?.(truth.reference) ?? truth.parameters?.get(quantity);
  const position = year - truth.firstYear;
  if (!(position in truth.states)) return undefined;
  if (basis.firstMonth !== undefined)
    return seasonValue(truth.states, position, quantity, basis.firstMonth, basis.months);
  const state = truth.states[position];
  const skipped = (basis.firstAge ?? truth.firstAge ?? 0) - (truth.firstAge ?? 0);
  if (skipped !== 0 && (quantity === 'recruits' || quantity === 'numbers')) {
    if (!state.numbersAtAge || !(skipped in state.numbersAtAge)) return undefined;
    return quantity === 'recruits' ? state.numbersAtAge[skipped] : sum(state.numbersAtAge.subarray(skipped));
  }
  const value = YEARLY.get(quantity)?.(state, truth.reference);
  return Number.isFinite(value) ? value : undefined;
}

/** Of the youngest cohort, over the season that starts in a year. It has none until the season is over. */
function seasonValue(
  states: readonly YearState[],
  position: number,
  quantity: string,
  firstMonth: number,
  months = 12,
): number | undefined {
  const { young } = states[position];
  if (!young) return undefined;
  const season = seasonOf(young.numbers, firstMonth);
  if (quantity === 'recruits') return young.numbers[season[0].cell];
  const fishing = season
    .slice(0, months)
    .reduce(
      (total, { yearsOn, cell }) => total + (states.at(position + yearsOn)?.young?.fishing[cell] ?? NaN),
      0,
    );
  if (Number.isNaN(fishing)) return undefined;
  if (quantity === 'season_f') return fishing;
  return quantity === 'depletion' ? Math.exp(-fishing) : undefined;
}

export interface TruthRow {
  readonly quantity: string;
  readonly year: number | null;
  readonly value: number;
}

export function truthRows(truth: Truth): TruthRow[] {
  const years = truth.states.map((_, position) => truth.firstYear + position);
  return [
    ...[...SINGLE.keys()].map((quantity) => ({ quantity, year: null })),
    ...[...YEARLY.keys()].flatMap((quantity) => years.map((year) => ({ quantity, year }))),
  ].flatMap(({ quantity, year }) => {
    const value = trueValue(truth, quantity, year);
    return value === undefined ? [] : [{ quantity, year, value }];
  });
}

/** Exploitable biomass: the sum of numbers times selectivity times mass. */
export function selectedMass(numbers: Float64Array, selectivity: Float64Array, mass: Float64Array): number {
  let biomass = 0;
  for (let index = 0; index < numbers.length; index++)
    biomass += numbers[index] * selectivity[index] * mass[index];
  return biomass;
}
