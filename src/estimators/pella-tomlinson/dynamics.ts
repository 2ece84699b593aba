import type { Tape, Variable } from '../../numerics/tape.js';
import { bendOf, bendPerShape } from './curve.js';
import type { IndexTiming } from './settings.js';

/** Below this share of K, what the catch leaves is bent smoothly away from zero and the shortfall is penalised. */
export const FLOOR = 1e-3;
const PENALTY_WEIGHT = 1e4;

/** What is carried on from a catch that leaves this share of K. */
export function floored(left: number): number {
  return left < FLOOR ? FLOOR / (2 - left / FLOOR) : left;
}

export function flooredSlope(left: number): number {
  return left < FLOOR ? 1 / (2 - left / FLOOR) ** 2 : 1;
}

/** What describes the stock, apart from its size. */
export interface Stock {
  /** See curve.ts. */
  readonly rate: Variable;
  readonly shape: Variable;
  readonly initialDepletion: Variable;
}

export interface DynamicsInputs extends Stock {
  /** K, in the unit of the catches. */
  readonly capacity: Variable;
  /** What is carried into each year, where that is already solved for. No year then depends on the one before. */
  readonly path?: Variable;
}

/** Arrays are by year, as shares of K. */
export interface Dynamics {
  /** At the start of the year. */
  readonly depletion: Variable;
  /** What an index sees. Under year-start it runs on to the year after the last catch. */
  readonly seen: Variable;
  readonly penalty: Variable;
  /** What each catch left at the last replay, before the floor. */
  readonly left: Float64Array;
}

/** The weights of biomass carried in, before the catch and after it, in what an index sees. */
const SEEN_WEIGHTS: Record<IndexTiming, readonly [number, number, number]> = {
  'mid-catch': [0, 0.5, 0.5],
  'year-start': [1, 0, 0],
  'year-mean': [0.5, 0, 0.5],
};

/**
 * The production recursion. Each year: before = carried + P(carried), after = before - C, and `after` is carried on.
 * Under mid-catch a year starts at `before`, so the first has no production; otherwise it starts at `carried`.
 */
export function recordDynamics(
  tape: Tape,
  { capacity, rate, shape, initialDepletion, path }: DynamicsInputs,
  catches: readonly number[],
  timing: IndexTiming,
): Dynamics {
  const years = catches.length;
  const startsBeforeCatch = timing === 'mid-catch';
  const [carriedWeight, beforeWeight, afterWeight] = SEEN_WEIGHTS[timing];
  // Kept by each replay for its reverse sweep.
  const kept = new Float64Array(3 * years);
  const [carriedIn, bends, left] = [0, 1, 2].map((part) => kept.subarray(part * years, (part + 1) * years));

  const seesNextYear = timing === 'year-start';
  const lengths = [years, years + Number(seesNextYear), 1];

  const [depletion, seen, penalty] = tape.record(lengths, (depletion, seen, penalty) => ({
    forward() {
      const perCapacity = 1 / capacity.value[0];
      const growth = rate.value[0];
      const excess = shape.value[0] - 1;
      let carried = initialDepletion.value[0];
      let squaredShortfall = 0;
      for (let year = 0; year < years; year++) {
        if (path) carried = path.value[year];
        const bend = year === 0 && startsBeforeCatch ? 0 : bendOf(carried, excess);
        const before = carried - growth * carried * bend;
        let after = before - catches[year] * perCapacity;
        carriedIn[year] = carried;
        bends[year] = bend;
        left[year] = after;
        if (after < FLOOR) {
          squaredShortfall += (FLOOR - after) * (FLOOR - after);
          after = floored(after);
        }
        depletion.value[year] = startsBeforeCatch ? before : carried;
        seen.value[year] = carriedWeight * carried + beforeWeight * before + afterWeight * after;
        carried = after;
      }
      if (seesNextYear) seen.value[years] = carried;
      penalty.value[0] = PENALTY_WEIGHT * squaredShortfall;
    },

    // Each `toX` is the derivative of the output with respect to X.
    backward() {
      const growth = rate.value[0];
      const excess = shape.value[0] - 1;
      let toCarried = seesNextYear ? seen.adjoint[years] : 0;
      let toPerCapacity = 0;
      let toRate = 0;
      let toShape = 0;
      for (let year = years - 1; year >= 0; year--) {
        let toLeft = toCarried + afterWeight * seen.adjoint[year];
        if (left[year] < FLOOR) {
          toLeft *= flooredSlope(left[year]);
          toLeft -= 2 * PENALTY_WEIGHT * (FLOOR - left[year]) * penalty.adjoint[0];
        }
        toPerCapacity -= toLeft * catches[year];
        const toStart = depletion.adjoint[year];
        const toBefore = toLeft + beforeWeight * seen.adjoint[year] + (startsBeforeCatch ? toStart : 0);
        toCarried = toBefore + carriedWeight * seen.adjoint[year] + (startsBeforeCatch ? 0 : toStart);
        if (year === 0 && startsBeforeCatch) break;
        const carried = carriedIn[year];
        const bend = bends[year];
        // d(x bend)/dx = 1 + n bend
        toCarried -= toBefore * growth * (1 + (excess + 1) * bend);
        toRate -= toBefore * carried * bend;
        if (!shape.isConstant) toShape -= toBefore * growth * carried * bendPerShape(carried, excess, bend);
        if (path && year > 0) {
          path.adjoint[year] += toCarried;
          toCarried = 0;
        }
      }
      capacity.adjoint[0] -= toPerCapacity / capacity.value[0] ** 2;
      rate.adjoint[0] += toRate;
      shape.adjoint[0] += toShape;
      initialDepletion.adjoint[0] += toCarried;
    },
  }));
  return { depletion, seen, penalty, left };
}
