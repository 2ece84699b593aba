import type { EquilibriumCurve } from '../../biology/equilibrium.js';
import {
  crashSpawnersPerRecruit,
  equilibriumRecruits,
  type StockRecruitment,
} from '../../biology/stock-recruitment.js';
import { dot } from '../../numerics/vectors.js';
import {
  apicalMortality,
  fishingMortalityAt,
  newPassage,
  type Passage,
  passYear,
  totalYield,
} from './dynamics.js';
import type { Schedules } from './schedules.js';

/** Numbers at age per recruit: l[a+1] = l[a] exp(-Z[a]), and a plus group is divided by 1 - exp(-Z). */
export function survivorship(
  schedules: Schedules,
  efforts: Float64Array,
  perRecruit: Float64Array = new Float64Array(schedules.grid.ages.length),
): Float64Array {
  const { grid, naturalMortality } = schedules;
  const yearlyMortality = (age: number): number =>
    grid.steps * naturalMortality[age] + fishingMortalityAt(schedules, efforts, age);
  const last = perRecruit.length - 1;
  perRecruit[0] = 1;
  for (let age = 0; age < last; age++)
    perRecruit[age + 1] = perRecruit[age] * Math.exp(-yearlyMortality(age));
  if (grid.plusGroup) perRecruit[last] /= -Math.expm1(-yearlyMortality(last));
  return perRecruit;
}

/** Unfished spawning biomass per recruit, in t. */
export function unfishedSpawnersPerRecruit(schedules: Schedules): number {
  return dot(survivorship(schedules, new Float64Array(schedules.fleets.length)), schedules.spawningMass);
}

/** By age: the fleets' F together, scaled to a largest value of 1. */
export function jointSelectivity(schedules: Schedules, pattern: Float64Array): Float64Array {
  const apical = apicalMortality(schedules, pattern);
  return schedules.spawningMass.map((_, age) => fishingMortalityAt(schedules, pattern, age) / apical);
}

/** `pattern` is each fleet's share of effort. */
export function equilibriumCurve(
  schedules: Schedules,
  relation: StockRecruitment,
  pattern: Float64Array,
  maxF: number,
): EquilibriumCurve {
  const mortalityPerEffort = apicalMortality(schedules, pattern);
  const exploitable = jointSelectivity(schedules, pattern).map(
    (selected, age) => selected * schedules.mass[age],
  );
  const unfishedPhi = unfishedSpawnersPerRecruit(schedules);
  const passage: Passage = newPassage(schedules.grid);
  const perRecruit = new Float64Array(exploitable.length);
  return {
    maxEffort: maxF / mortalityPerEffort,
    at(effort) {
      const efforts = pattern.map((share) => share * effort);
      passYear(schedules, survivorship(schedules, efforts, perRecruit), efforts, passage);
      const phi = dot(perRecruit, schedules.spawningMass);
      const recruits = equilibriumRecruits(relation, phi);
      return {
        effort,
        f: effort * mortalityPerEffort,
        yield: recruits * totalYield(schedules, efforts, passage),
        ssb: recruits * phi,
        biomass: recruits * dot(perRecruit, exploitable),
        totalBiomass: recruits * dot(perRecruit, schedules.mass),
        recruits,
        spr: phi / unfishedPhi,
        viability: (phi - crashSpawnersPerRecruit(relation)) / unfishedPhi,
      };
    },
  };
}
