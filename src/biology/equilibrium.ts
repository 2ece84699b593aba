import { climbToPeak, findPeak, findRoot } from '../numerics/roots.js';

/** The state in which a stock settles under constant fishing. Masses in t, at the start of the year. */
export interface EquilibriumPoint {
  /** Summed over fleets. */
  readonly effort: number;
  readonly f: number;
  readonly yield: number;
  readonly ssb: number;
  /** Exploitable. */
  readonly biomass: number;
  readonly totalBiomass: number;
  /** Absent in a model that counts no fish. */
  readonly recruits?: number;
  /** Spawning biomass per recruit as a share of the unfished value. */
  readonly spr?: number;
  /** Positive while the stock can replace itself and negative beyond, passing through zero at Fcrash. */
  readonly viability: number;
}

/** The equilibria of one fleet pattern, by total effort. */
export interface EquilibriumCurve {
  readonly at: (effort: number) => EquilibriumPoint;
  /** The effort at which F reaches its cap. */
  readonly maxEffort: number;
  /** For a curve that is costly and found by iteration: an effort from which to climb to MSY, in few steps. */
  readonly peakNear?: number;
}

export interface ReferenceState {
  readonly unfished: EquilibriumPoint;
  readonly msy: EquilibriumPoint;
  /** Yield still rises at the cap on F, so `msy` is the state at the cap. */
  readonly msyAtCap: boolean;
}

export const MSY_AT_CAP_NOTICE =
  'Yield still rises at the cap on F, so MSY and its relatives are taken at maxF.';

export function findReferenceState({ at, maxEffort, peakNear }: EquilibriumCurve): ReferenceState {
  const yieldAt = (effort: number): number => at(effort).yield;
  const best =
    peakNear === undefined ? scanForPeak(yieldAt, maxEffort) : climbToPeak(yieldAt, peakNear, maxEffort);
  const msy = at(best);
  if (!(msy.yield > 0)) throw new Error('the stock gives no sustainable yield under its fleet pattern');
  return { unfished: at(0), msy, msyAtCap: best === maxEffort };
}

/** Scans down from the cap by halves, since the yield of several fleets can have more than one peak. */
function scanForPeak(yieldAt: (effort: number) => number, maxEffort: number): number {
  let [best, highest] = [maxEffort, yieldAt(maxEffort)];
  for (let halvings = 1; halvings <= 60; halvings++) {
    const effort = maxEffort / 2 ** halvings;
    const value = yieldAt(effort);
    if (value > highest) [best, highest] = [effort, value];
    else if (value < 0.2 * highest) break;
  }
  const justBelow = maxEffort * (1 - 1e-6);
  if (best === maxEffort && yieldAt(justBelow) <= highest) return maxEffort;
  return findPeak(yieldAt, best / 2, Math.min(best, justBelow), Math.min(2 * best, maxEffort));
}

/** The equilibrium at which a measure that falls with effort reaches a target, if it does under the cap on F. */
export function findEquilibrium(
  { at, maxEffort }: EquilibriumCurve,
  measure: (point: EquilibriumPoint) => number,
  target: number,
): EquilibriumPoint | undefined {
  const excess = (effort: number): number => measure(at(effort)) - target;
  return excess(0) >= 0 && excess(maxEffort) <= 0 ? at(findRoot(excess, 0, maxEffort)) : undefined;
}
