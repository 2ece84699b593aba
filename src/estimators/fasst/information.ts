// The Gauss-Newton curvature J'J, from which the search takes its scaling. It need only be near the Hessian.
import { sum } from 'd3-array';
import { randomLcg } from 'd3-random';
import { dot } from '../../numerics/vectors.js';
import type { Model } from './model.js';

/** A catch, and the free effort deviations that can each move it alone. */
export interface CatchBlock {
  readonly deviations: readonly number[];
  /** The slope of its standardised log by each of them, and their prior precision. */
  readonly slopes: Float64Array;
  readonly precision: Float64Array;
  /** Its slope by each of the broad parameters. */
  readonly broadSlopes: Float64Array;
}

export interface Information {
  /** The free parameters that are not monthly deviations. */
  readonly broad: readonly number[];
  /** Their curvature, with the effort deviations profiled out. */
  readonly matrix: Float64Array;
  readonly monthly: readonly number[];
  /** Of every parameter's prior. */
  readonly precision: Float64Array;
  readonly blocks: readonly CatchBlock[];
}

const STEP = 1e-6;
/** Signals are summed, with random signs, into this many rows. That keeps J small, and J'J right on average. */
const ROWS = 4096;

/** One replay of the tape for each broad parameter. */
export function informationAt(model: Model, point: Float64Array, free: readonly number[]): Information {
  const { tape, parameters, catches, weightOf } = model;
  const { list } = parameters;
  const broad = free.filter((index) => !list[index].isMonthly);
  const precision = Float64Array.from(list, ({ prior }) =>
    prior ? weightOf(prior.component) / prior.sd ** 2 : 0,
  );
  const signalsAt = (at: Float64Array): Float64Array => {
    tape.forward(at, model.objective);
    return foldedSignals(model);
  };
  const base = signalsAt(point);
  const columns = broad.map((index) =>
    signalsAt(point.with(index, point[index] + STEP)).map((value, row) => (value - base[row]) / STEP),
  );
  const isFree = new Set(free);
  const blocks = catches.catches.map(({ strata, sd }, row): CatchBlock => {
    const effort = sum(strata, (stratum) => stratum.effort);
    const moving = strata
      .map((stratum) => ({
        stratum,
        index: (model.rates.fleets[stratum.fleet].effortDeviations?.first ?? NaN) + stratum.index,
      }))
      .filter(({ index }) => isFree.has(index));
    const block = {
      deviations: moving.map(({ index }) => index),
      slopes: Float64Array.from(
        moving,
        ({ stratum }) => (-Math.sqrt(weightOf('catch')) * stratum.effort) / (effort * sd),
      ),
      precision: Float64Array.from(moving, ({ index }) => precision[index]),
      broadSlopes: Float64Array.from(columns, (column) => column[ROWS + row]),
    };
    for (const column of columns) column[ROWS + row] /= Math.sqrt(looseness(block));
    return block;
  });
  const matrix = new Float64Array(broad.length ** 2);
  columns.forEach((column, i) => {
    for (let j = 0; j <= i; j++)
      matrix[i * broad.length + j] = matrix[j * broad.length + i] = dot(column, columns[j]);
    matrix[i * broad.length + i] += precision[broad[i]];
  });
  return { broad, matrix, monthly: free.filter((index) => list[index].isMonthly), precision, blocks };
}

/** The factor by which its effort deviations widen a catch's variance. */
export function looseness({ slopes, precision }: CatchBlock): number {
  return slopes.reduce((variance, slope, at) => variance + (slope * slope) / precision[at], 1);
}

/** The folded rows, then a row for each catch. */
function foldedSignals({ terms, catches, weightOf }: Model): Float64Array {
  const rows = new Float64Array(ROWS + catches.catches.length);
  const uniform = randomLcg(1);
  for (const { component, signals } of terms) {
    const scale = Math.sqrt(weightOf(component));
    if (component === 'catch') {
      rows.set(
        signals[0].value.map((value) => scale * value),
        ROWS,
      );
      continue;
    }
    for (const { value } of signals) {
      for (let at = 0; at < value.length; at++) {
        const slot = Math.floor(2 * ROWS * uniform());
        rows[slot >> 1] += (slot & 1 ? scale : -scale) * value[at];
      }
    }
  }
  return rows;
}
