import type { ReferenceState } from '../biology/equilibrium.js';
import type { QuantityName } from '../data/quantities.js';

/** One year of the stock, as data/quantities.ts defines each value. */
export interface YearState {
  readonly ssb: number;
  readonly biomass: number;
  readonly totalBiomass: number;
  readonly numbers?: number;
  readonly recruits?: number;
  readonly f: number;
  readonly catch: number;
}

export interface Truth {
  readonly firstYear: number;
  readonly states: readonly YearState[];
  readonly reference: ReferenceState;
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

/** Undefined where the model has no such quantity or year, or a ratio's denominator is zero. */
export function trueValue(truth: Truth, quantity: string, year: number | null): number | undefined {
  if (year === null) return SINGLE.get(quantity)?.(truth.reference);
  const position = year - truth.firstYear;
  if (!(position in truth.states)) return undefined;
  const value = YEARLY.get(quantity)?.(truth.states[position], truth.reference);
  return Number.isFinite(value) ? value : undefined;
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
