import { sum } from 'd3-array';
import type { Tape, Variable } from '../../numerics/tape.js';
import { addScaled, dot } from '../../numerics/vectors.js';
import { rowsOf } from './grid.js';

const MOST_PASSES = 100;
const TOLERANCE = 1e-11;

/**
 * A fleet's constant selectivity S[j], from its catches c[j,t] by year (counted from the first) and the abundance A.
 * From S = 1 it repeats the Poisson likelihood equations until they settle:
 *   f[t] = sum_j c / sum_j S[j] A[j,t]        S[j] = sum_t c / sum_t f[t] A[j,t]
 * S is left unscaled, since catchability absorbs any factor.
 */
export function fleetSelectivity(
  tape: Tape,
  abundance: Variable,
  catches: ReadonlyMap<number, Float64Array>,
): Variable {
  const caught = [...catches.values()];
  const [years, classes] = [caught.length, caught[0].length];
  const yearTotals = new Float64Array(caught.map((row) => sum(row)));
  const classTotals = caught[0].map((_, j) => sum(caught, (row) => row[j]));
  const [A, abundanceAdjoint] = [abundance.value, abundance.adjoint].map((flat) =>
    [...catches.keys()].map((t) => flat.subarray(t * classes, (t + 1) * classes)),
  );
  // Every pass is kept for the reverse sweep.
  const S = rowsOf(new Float64Array((MOST_PASSES + 1) * classes).fill(1), classes);
  const f = rowsOf(new Float64Array(MOST_PASSES * years), years);
  const [exposure, selectivityAdjoint] = [new Float64Array(classes), new Float64Array(classes)];
  let passes = 0;

  /** Returns the largest relative change in S. */
  const pass = (before: Float64Array, effort: Float64Array, after: Float64Array): number => {
    exposure.fill(0);
    for (let t = 0; t < years; t++) {
      effort[t] = yearTotals[t] / dot(before, A[t]);
      addScaled(exposure, exposure, effort[t], A[t]);
    }
    let change = 0;
    for (let j = 0; j < classes; j++) {
      after[j] = exposure[j] > 0 ? classTotals[j] / exposure[j] : 0;
      if (after[j] > 0) change = Math.max(change, Math.abs(before[j] / after[j] - 1));
    }
    return change;
  };

  /** Turns the adjoint of `after` into that of `before`, with `exposure` holding its own adjoint. */
  const passBackward = (before: Float64Array, effort: Float64Array, after: Float64Array): void => {
    for (let j = 0; j < classes; j++)
      exposure[j] = after[j] > 0 ? (-selectivityAdjoint[j] * after[j] ** 2) / classTotals[j] : 0;
    selectivityAdjoint.fill(0);
    for (let t = 0; t < years; t++) {
      const [row, rowAdjoint] = [A[t], abundanceAdjoint[t]];
      const selectedAdjoint = (-dot(exposure, row) * effort[t] ** 2) / yearTotals[t];
      for (let j = 0; j < classes; j++) {
        rowAdjoint[j] += effort[t] * exposure[j] + selectedAdjoint * before[j];
        selectivityAdjoint[j] += selectedAdjoint * row[j];
      }
    }
  };

  return tape.record([classes], ({ value, adjoint }) => ({
    forward() {
      let change = Infinity;
      for (passes = 0; passes < MOST_PASSES && change > TOLERANCE; passes++)
        change = pass(S[passes], f[passes], S[passes + 1]);
      value.set(S[passes]);
    },
    backward() {
      selectivityAdjoint.set(adjoint);
      for (let k = passes - 1; k >= 0; k--) passBackward(S[k], f[k], S[k + 1]);
    },
  }))[0];
}
