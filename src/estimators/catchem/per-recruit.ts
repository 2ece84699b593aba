import { greatest, range } from 'd3-array';
import { meanSurvival } from '../../biology/catch-equation.js';
import { equilibriumRecruits, type StockRecruitment } from '../../biology/stock-recruitment.js';
import { findPeak } from '../../numerics/roots.js';

/** The cap on F in reference points and forecasts, as in the operating models by default. */
export const MAX_F = 5;
const SCAN_HALVINGS = 20;

type Totals = Record<'yield' | 'ssb', number>;

/** A stock under one fleet pattern. Lists are by age, and masses in t. */
export interface Schedule {
  readonly plusGroup: boolean;
  readonly naturalMortality: readonly number[];
  readonly spawningMass: readonly number[];
  /** All fleets' F when the largest is 1. */
  readonly selectivity: readonly number[];
  /** The mean mass in all fleets' catch. */
  readonly catchMass: readonly number[];
}

/** Yield and SSB per recruit: l[a+1] = l[a] exp(-Z[a]), and a plus group is divided by 1 - exp(-Z). */
export function perRecruit(schedule: Schedule, f: number): Totals {
  const { plusGroup, naturalMortality, spawningMass, selectivity, catchMass } = schedule;
  const totals = { yield: 0, ssb: 0 };
  for (let age = 0, alive = 1; age < selectivity.length; age++) {
    const z = naturalMortality[age] + f * selectivity[age];
    const mean = meanSurvival(z);
    if (plusGroup && age === selectivity.length - 1) alive /= z * mean;
    totals.ssb += alive * spawningMass[age];
    totals.yield += alive * mean * f * selectivity[age] * catchMass[age];
    alive *= 1 - z * mean;
  }
  return totals;
}

export function equilibriumAt(schedule: Schedule, relation: StockRecruitment, f: number): Totals {
  const each = perRecruit(schedule, f);
  const recruits = equilibriumRecruits(relation, each.ssb);
  return { yield: recruits * each.yield, ssb: recruits * each.ssb };
}

/** The F of the highest yield, or 0 if there is none. It scans by halves, since several fleets can give several peaks. */
export function findFmsy(schedule: Schedule, relation: StockRecruitment): number {
  const yieldAt = (f: number): number => equilibriumAt(schedule, relation, f).yield;
  const best =
    greatest(
      range(SCAN_HALVINGS).map((halvings) => MAX_F / 2 ** halvings),
      yieldAt,
    ) ?? MAX_F;
  if (!(yieldAt(best) > 0)) return 0;
  const justBelow = MAX_F * (1 - 1e-6);
  if (best === MAX_F && yieldAt(justBelow) <= yieldAt(MAX_F)) return MAX_F;
  return findPeak(yieldAt, best / 2, Math.min(best, justBelow), Math.min(2 * best, MAX_F));
}
