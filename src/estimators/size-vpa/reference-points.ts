// Equilibria per recruit under multiples of one pattern of F by class, with an assumed stock-recruitment curve.
import type { EquilibriumCurve } from '../../biology/equilibrium.js';
import {
  crashSpawnersPerRecruit,
  equilibriumRecruits,
  type StockRecruitment,
} from '../../biology/stock-recruitment.js';

import { dot } from '../../numerics/vectors.js';
import { fishingMortality, type Band } from './fishing.js';
import { sumByClass, type Grid } from './grid.js';
import { perRecruitOf, type Survival } from './year-step.js';

/** The cap on F, as in the operating models. */
export const MOST_F = 5;

/** What a stock yields and spawns, with masses in t by cell. */
export interface Production {
  readonly grid: Grid;
  readonly survival: Survival;
  readonly mass: Float64Array;
  readonly spawningMass: Float64Array;
  /** Its cells' F is the stock's. */
  readonly band: Band;
  readonly perRecruit: (harvest: Float64Array) => Float64Array;
  /** The mass caught from these numbers. */
  readonly yieldOf: (numbers: Float64Array, harvest: Float64Array) => number;
}

export function productionOf(
  parts: Omit<Production, 'perRecruit' | 'yieldOf'>,
  catchMass: Float64Array,
): Production {
  const { grid, survival } = parts;
  const weights = catchMass.map((mass, cell) => mass * survival.toMidYear[cell]);
  const available = new Float64Array(grid.classCount);
  return {
    ...parts,
    perRecruit: perRecruitOf(grid, survival),
    yieldOf(numbers, harvest) {
      sumByClass(grid, weights, numbers, available);
      return dot(available, harvest);
    },
  };
}

export function harvestUnder(pattern: Float64Array, effort: number): Float64Array {
  return pattern.map((rate) => -Math.expm1(-effort * rate));
}

/** Effort is a multiple of the pattern, whose own F is `f`. */
export function equilibriumCurve(
  production: Production,
  relation: StockRecruitment,
  pattern: Float64Array,
  f: number,
): EquilibriumCurve {
  const { survival, mass, spawningMass, band, perRecruit, yieldOf } = production;
  return {
    maxEffort: MOST_F / f,
    at(effort) {
      const harvest = harvestUnder(pattern, effort);
      const numbers = perRecruit(harvest);
      const phi = dot(numbers, spawningMass);
      const recruits = equilibriumRecruits(relation, phi);
      return {
        effort,
        f: fishingMortality(band, { survival, numbers, harvest }),
        yield: recruits * yieldOf(numbers, harvest),
        ssb: recruits * phi,
        biomass: (recruits * yieldOf(numbers, pattern)) / f,
        totalBiomass: recruits * dot(numbers, mass),
        viability: (phi - crashSpawnersPerRecruit(relation)) / relation.phi0,
      };
    },
  };
}

/** One Newton step to the peak of yield, which is all that a slight change in the curve needs. */
export function followPeak({ at, maxEffort }: EquilibriumCurve, effort: number): number {
  const step = 1e-3 * effort;
  const [left, middle, right] = [effort - step, effort, effort + step].map((trial) => at(trial).yield);
  return Math.min(maxEffort, effort - (step * (right - left)) / (2 * (left - 2 * middle + right)));
}
