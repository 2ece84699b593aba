// While a stock is low the recursion magnifies any change, until no double can hold K finely enough to steer it.
// Here the depletion of one late year is given instead, and K and the other years are solved for together.
import type { Tape, Variable } from '../../numerics/tape.js';
import { bendOf, bendPerShape } from './curve.js';
import { floored, flooredSlope, type Stock } from './dynamics.js';
import { solveChanges } from './linear-path.js';
import type { IndexTiming } from './settings.js';

/** A year, and the solution from which every replay starts, so that none depends on the one before. */
export interface Anchor {
  /** An element of `path`, after the first. */
  readonly year: number;
  readonly capacity: number;
  /** The share of K carried into each year, and out of the last. */
  readonly path: Float64Array;
}

const MAX_ITERATIONS = 30;
/** Convergence is quadratic, so a relative step this small leaves only rounding. */
const LAST_STEP = 1e-10;

/** The K and the path that carry `depletion` into the anchor's year. K is NaN where none is found. */
export function recordAnchoredPath(
  tape: Tape,
  depletion: Variable,
  { rate, shape, initialDepletion }: Stock,
  catches: readonly number[],
  timing: IndexTiming,
  anchor: Anchor,
): { capacity: Variable; path: Variable } {
  const years = catches.length;
  const [slopes, takes, pushes, perRate, perShape] = Array.from({ length: 5 }, () => new Float64Array(years));
  const [responses, changes] = [new Float64Array(years + 1), new Float64Array(years + 1)];
  const linear = { slopes, takes, pushes, responses };

  /** Sets `pushes` to the gaps between the years up to the anchor. Later years simply follow the recursion. */
  function linearise(path: Float64Array, perCapacity: number): void {
    const excess = shape.value[0] - 1;
    for (let year = 0; year < years; year++) {
      const grows = year === 0 && timing === 'mid-catch' ? 0 : 1;
      const growth = grows * rate.value[0];
      const carried = path[year];
      const bend = bendOf(carried, excess);
      const left = carried - growth * carried * bend - catches[year] * perCapacity;
      const passed = flooredSlope(left);
      if (year >= anchor.year) path[year + 1] = floored(left);
      pushes[year] = floored(left) - path[year + 1];
      slopes[year] = passed * (1 - growth * (1 + (excess + 1) * bend));
      takes[year] = passed * catches[year];
      perRate[year] = -passed * grows * carried * bend;
      if (!shape.isConstant)
        perShape[year] = -passed * growth * carried * bendPerShape(carried, excess, bend);
    }
  }

  /** Newton's method on all years at once. Returns 1/K. */
  function solve(path: Float64Array): number {
    let perCapacity = 1 / anchor.capacity;
    path.set(anchor.path);
    path[0] = initialDepletion.value[0];
    path[anchor.year] = depletion.value[0];
    changes[0] = changes[anchor.year] = 0;
    for (let iteration = 0, step = Infinity; iteration < MAX_ITERATIONS && step >= 0; iteration++) {
      linearise(path, perCapacity);
      if (step < LAST_STEP) return perCapacity;
      const change = solveChanges(linear, anchor.year, changes);
      step = Math.abs(change / perCapacity);
      perCapacity = keptPositive(perCapacity, change);
      for (let year = 1; year < anchor.year; year++) {
        step = Math.max(step, Math.abs(changes[year] / path[year]));
        path[year] = keptPositive(path[year], changes[year]);
      }
    }
    return NaN;
  }

  const [capacity, path] = tape.record([1, years + 1], (capacity, path) => {
    /** Implicit differentiation: the same equations say how the solution follows one input. */
    function passBack(input: Variable, perInput?: Float64Array): void {
      if (input.isConstant) return;
      if (perInput) pushes.set(perInput);
      else pushes.fill(0);
      changes[0] = input === initialDepletion ? 1 : 0;
      changes[anchor.year] = input === depletion ? 1 : 0;
      let total = -capacity.adjoint[0] * capacity.value[0] ** 2 * solveChanges(linear, anchor.year, changes);
      for (let year = 0; year <= years; year++) total += path.adjoint[year] * changes[year];
      input.adjoint[0] += total;
    }
    return {
      forward() {
        capacity.value[0] = 1 / solve(path.value);
      },
      backward() {
        passBack(depletion);
        passBack(initialDepletion);
        passBack(rate, perRate);
        passBack(shape, perShape);
      },
    };
  });
  return { capacity, path };
}

function keptPositive(value: number, change: number): number {
  return Math.max(value + change, value / 4);
}
