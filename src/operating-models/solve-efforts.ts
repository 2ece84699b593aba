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
 * The least efforts that carry out the controls. A fleet that cannot take its catch stops where its own F reaches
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
    const needs: Mapping = (trial) => {
      const rate = response.catchRates(trial);
      const most = (limits ??= controls.map((_, fleet) => maxF * response.effortPerF(fleet)));
      return Float64Array.from(controls, (control, fleet) => {
        if ('effort' in control) return control.effort;
        if (control.catch === 0) return 0;
        const needed = control.catch / rate(fleet, control.unit);
        if (needed <= most[fleet] && Number.isFinite(needed)) return needed;
        return Number.isFinite(most[fleet]) ? most[fleet] : 0;
      });
    };
    const fallsShort = (solution: Float64Array): boolean =>
      controls.some(
        (control, fleet) =>
          'catch' in control &&
          control.catch > 0 &&
          (solution[fleet] === 0 || solution[fleet] === limits?.[fleet]),
      );
    efforts = leastFixedPoint(given, needs, fallsShort);
    capped = fallsShort(efforts);
  }
  if (response.fishingMortality(efforts) <= maxF * (1 + 1e-12)) return { efforts, capped };
  const scaled = (share: number): Float64Array => efforts.map((effort) => share * effort);
  return {
    efforts: scaled(findRoot((share) => response.fishingMortality(scaled(share)) - maxF, 0, 1)),
    capped: true,
  };
}

type Mapping = (point: Float64Array) => Float64Array;

/**
 * Where fish grow within the year, a catch can fall as effort rises, and secants can leap past the least solution to
 * a higher one or to a fleet's limit. Plain iteration is slow, but climbs to the least.
 */
function leastFixedPoint(
  start: Float64Array,
  mapping: Mapping,
  isAtLimit: (point: Float64Array) => boolean,
): Float64Array {
  let floor = start;
  for (let round = 0; round < 2000; round++) {
    const quick = secants(floor, mapping);
    if (quick && !isAtLimit(quick)) {
      const below = quick.map((value, index) => value - 1e-4 * (value - start[index]));
      if (mapping(below).every((value, index) => value >= below[index])) return quick;
    }
    for (let step = 0; step < 50; step++) {
      const image = mapping(floor);
      if (isSettled(floor, image)) return image;
      floor = image;
    }
    if (quick && round >= 100) return quick;
  }
  throw new Error('the efforts that take the given catches could not be found');
}

function isSettled(point: Float64Array, image: Float64Array): boolean {
  return image.every((value, index) => Math.abs(value - point[index]) <= TOLERANCE * value);
}

/** Solves x = mapping(x) by Broyden's method, if that takes few steps. */
function secants(start: Float64Array, mapping: Mapping): Float64Array | undefined {
  const inverse = Array.from(start, (_, row) => start.map((__, column) => Number(row === column)));
  let point = start;
  let previous: { point: Float64Array; gap: Float64Array } | undefined;
  let scale: Float64Array | undefined;
  for (let step = 0; step < 25; step++) {
    const image = mapping(point);
    if (isSettled(point, image)) return image;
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
