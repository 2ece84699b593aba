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

/** For a costly curve with several peaks: climbs each that shows among efforts a factor of two apart. */
export function findHighestReferenceState(curve: EquilibriumCurve): ReferenceState {
  const { at, maxEffort, peakNear = maxEffort } = curve;
  let points = [at(Math.min(peakNear, maxEffort))];
  for (let [top] = points; top.yield > 0 && top.effort < maxEffort; points = [...points, top])
    top = at(Math.min(2 * top.effort, maxEffort));
  const highest = (): number => Math.max(...points.map((point) => point.yield));
  while (points[0].yield >= 0.5 * highest() && points[0].effort > 1e-12 * maxEffort)
    points = [at(points[0].effort / 2), ...points];
  const yields = [0, ...points.map((point) => point.yield), 0];
  return points
    .filter(({ yield: value }, index) => value >= Math.max(0.5 * highest(), yields[index], yields[index + 2]))
    .map(({ effort }) => findReferenceState({ ...curve, peakNear: effort }))
    .reduce((best, state) => (state.msy.yield > best.msy.yield ? state : best));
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
  { at, maxEffort, peakNear = Infinity }: EquilibriumCurve,
  measure: (point: EquilibriumPoint) => number,
  target: number,
): EquilibriumPoint | undefined {
  const excess = (effort: number): number => measure(at(effort)) - target;
  if (!(excess(0) >= 0)) return undefined;
  // From below where there are zones, since F falls again once the fished ones are empty.
  for (let [low, high] = [0, Math.min(peakNear / 2, maxEffort)]; low < maxEffort;) {
    if (excess(high) <= 0) return at(findRoot(excess, low, high));
    [low, high] = [high, Math.min(1.5 * high, maxEffort)];
  }
  return undefined;
}
