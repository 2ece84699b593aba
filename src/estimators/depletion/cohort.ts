// A season works on its own short point: the shared parameters (the curve's, then each ln q), and then its own.
import { MONTHS } from './calendar.js';

/** A value for each step, and for each a row of its slopes in the season's parameters. */
export interface Track {
  readonly values: Float64Array;
  readonly slopes: Float64Array;
}

/** What a cohort predicts. */
export interface Path {
  /** The parameters of the season, shared ones included. */
  readonly size: number;
  /** The log of its starting numbers: one step only. */
  readonly logRecruits: Track;
  readonly fishing: Track;
  /** The log of the numbers that an index sees, before q and selectivity. */
  readonly logSeen: Track;
  readonly logCatch: Track;
  readonly deviation: Track;
}

/** By step, the objective's slope in each kind of prediction. */
export interface Pulls {
  readonly logSeen: Float64Array;
  readonly logCatch: Float64Array;
  readonly deviation: Float64Array;
  readonly logSelectivity: Float64Array;
}

/** One season's dynamics. The derivatives are those at the last projection. */
export interface Cohort {
  readonly path: Path;
  /** The steps whose deviation is penalised. */
  readonly deviating: readonly number[];
  /** Sets the path's values. */
  project(point: Float64Array): void;
  /** Sets the path's slopes. */
  differentiate(): void;
  /** Adds each prediction's second derivatives times its pull. What bends with the curve goes to that pull. */
  addCurvature(pulls: Pulls, matrix: Float64Array): void;
}

export function emptyPath(size: number): Path {
  const track = (steps: number): Track => {
    const memory = new Float64Array(steps * (1 + size));
    return { values: memory.subarray(0, steps), slopes: memory.subarray(steps) };
  };
  return {
    size,
    logRecruits: track(1),
    fishing: track(MONTHS),
    logSeen: track(MONTHS),
    logCatch: track(MONTHS),
    deviation: track(MONTHS),
  };
}

/** Adds weight r r' to the lower triangle of a matrix, for the row r of `size` values from `start`. */
export function addOuter(
  matrix: Float64Array,
  size: number,
  weight: number,
  rows: Float64Array,
  start: number,
): void {
  for (let i = 0; i < size; i++) {
    const scaled = weight * rows[start + i];
    if (scaled === 0) continue;
    for (let j = 0, cell = i * size; j <= i; j++, cell++) matrix[cell] += scaled * rows[start + j];
  }
}
