import type { IndexUnit } from '../data/data-set.js';
import { findRoot } from '../numerics/roots.js';
import { dot } from '../numerics/vectors.js';
import type { FleetControl } from './history.js';

/** What a set of efforts would do this year, without moving the stock on. */
export interface EffortResponse {
  /** A fleet's catch per unit effort, which must be defined at zero effort too. */
  catchRates(efforts: Float64Array): (fleet: number, unit: IndexUnit) => number;
  fishingMortality(efforts: Float64Array): number;
  /** The effort at which the fleet alone would reach an F of 1. Asked only after `catchRates`. */
  effortPerF(fleet: number): number;
}

export interface SolvedEfforts {
  readonly efforts: Float64Array;
  /** The cap on F held some fleet below its catch or effort. */
  readonly capped: boolean;
}

export const CAPPED_NOTICE =
  'In at least one year the cap on F (maxF) held a fleet below its catch or effort.';

const TOLERANCE = 1e-11;

/**
 * The efforts that carry out the controls. A fleet that cannot take its catch stops where its own F reaches
 * the cap; if F over all fleets is then above the cap, every effort is cut in proportion.
 */
export function solveEfforts(
  controls: readonly FleetControl[],
  response: EffortResponse,
  maxF: number,
): SolvedEfforts {
  const given = new Float64Array(controls.map((control) => ('effort' in control ? control.effort : 0)));
  let efforts: Float64Array = given;
  let capped = false;
  if (controls.some((control) => 'catch' in control && control.catch > 0)) {
    let limits: number[] | undefined;
    // E = catch/rate(E). The reciprocal of a catch rate is close to linear in effort, so secants do well.
    efforts = solveFixedPoint(given, (trial) => {
      const rate = response.catchRates(trial);
      const most = (limits ??= controls.map((_, fleet) => maxF * response.effortPerF(fleet)));
      capped = false;
      return Float64Array.from(controls, (control, fleet) => {
        if ('effort' in control) return control.effort;
        if (control.catch === 0) return 0;
        const needed = control.catch / rate(fleet, control.unit);
        if (needed <= most[fleet] && Number.isFinite(needed)) return needed;
        capped = true;
        return Number.isFinite(most[fleet]) ? most[fleet] : 0;
      });
    });
  }
  if (response.fishingMortality(efforts) <= maxF * (1 + 1e-12)) return { efforts, capped };
  const scaled = (share: number): Float64Array => efforts.map((effort) => share * effort);
  return {
    efforts: scaled(findRoot((share) => response.fishingMortality(scaled(share)) - maxF, 0, 1)),
    capped: true,
  };
}

type Mapping = (point: Float64Array) => Float64Array;

function solveFixedPoint(start: Float64Array, mapping: Mapping): Float64Array {
  // Near a fleet's limit the mapping has a kink that can mislead secants. Plain iteration is slow but sure.
  const solution = iterate(start, mapping, 25, true) ?? iterate(start, mapping, 100_000, false);
  if (!solution) throw new Error('the efforts that take the given catches could not be found');
  return solution;
}

/** Solves x = mapping(x), by Broyden's method if `accelerate`, or else by plain iteration. */
function iterate(
  start: Float64Array,
  mapping: Mapping,
  mostSteps: number,
  accelerate: boolean,
): Float64Array | undefined {
  const inverse = Array.from(start, (_, row) => start.map((__, column) => Number(row === column)));
  let point = start;
  let previous: { point: Float64Array; gap: Float64Array } | undefined;
  let scale: Float64Array | undefined;
  for (let step = 0; step < mostSteps; step++) {
    const image = mapping(point);
    if (image.every((value, index) => Math.abs(value - point[index]) <= TOLERANCE * value)) return image;
    if (!accelerate) {
      point = image;
      continue;
    }
    // In units of the first image, so that fleets of any size count alike.
    const units = (scale ??= image.map((value) => value || 1));
    const gap = image.map((value, index) => (value - point[index]) / units[index]);
    if (previous) {
      const last = previous;
      const moved = point.map((value, index) => (value - last.point[index]) / units[index]);
      updateInverse(
        inverse,
        moved,
        gap.map((value, index) => last.gap[index] - value),
      );
    }
    previous = { point, gap };
    const next = point.map((value, row) => value + units[row] * dot(inverse[row], gap));
    point = next.every((value) => value >= 0 && Number.isFinite(value)) ? next : image;
  }
  return undefined;
}

/** The least change to the inverse Jacobian after which it maps `closed` to `moved`. */
function updateInverse(inverse: readonly Float64Array[], moved: Float64Array, closed: Float64Array): void {
  const size = dot(closed, closed);
  if (size === 0) return;
  inverse.forEach((row, index) => {
    const miss = (moved[index] - dot(row, closed)) / size;
    for (let column = 0; column < row.length; column++) row[column] += miss * closed[column];
  });
}
