// What an index sees of the projected stock.
import type { Tape, Variable } from '../../numerics/tape.js';
import { dot } from '../../numerics/vectors.js';
import { rowsOf, spreadByClass, sumByClass, type Grid } from './grid.js';

/** By year and class: the sum over ages of weights[i,j] N[i,j], with a list of weights for each year. */
export function weightedByClass(
  tape: Tape,
  grid: Grid,
  numbers: Variable,
  weights: readonly Float64Array[],
): Variable {
  const [N, numbersAdjoint] = [numbers.value, numbers.adjoint].map((flat) => rowsOf(flat, grid.cells.length));
  return tape.record([N.length * grid.classCount], ({ value, adjoint }) => {
    const [totals, totalsAdjoint] = [value, adjoint].map((flat) => rowsOf(flat, grid.classCount));
    return {
      forward() {
        for (let t = 0; t < N.length; t++) sumByClass(grid, weights[t], N[t], totals[t]);
      },
      backward() {
        for (let t = 0; t < N.length; t++)
          spreadByClass(grid, weights[t], totalsAdjoint[t], numbersAdjoint[t]);
      },
    };
  })[0];
}

/** n (1 - timing u): the fish left when that share of the catch is gone. At mid-year this is A[j,t]. */
export function afterCatch(tape: Tape, fish: Variable, harvest: Variable, timing: number): Variable {
  const [n, u] = [fish.value, harvest.value];
  return tape.record([n.length], ({ value, adjoint }) => ({
    forward() {
      for (let i = 0; i < n.length; i++) value[i] = n[i] * (1 - timing * u[i]);
    },
    backward() {
      for (let i = 0; i < n.length; i++) {
        fish.adjoint[i] += adjoint[i] * (1 - timing * u[i]);
        harvest.adjoint[i] -= adjoint[i] * timing * n[i];
      }
    },
  }))[0];
}

/** P[t] = sum over j of S[j] A[j,t]. */
export function selected(tape: Tape, selectivity: Variable, abundance: Variable): Variable {
  const S = selectivity.value;
  const [A, abundanceAdjoint] = [abundance.value, abundance.adjoint].map((flat) => rowsOf(flat, S.length));
  return tape.record([A.length], ({ value, adjoint }) => ({
    forward() {
      for (let t = 0; t < A.length; t++) value[t] = dot(S, A[t]);
    },
    backward() {
      for (let t = 0; t < A.length; t++) {
        const [row, rowAdjoint, outer] = [A[t], abundanceAdjoint[t], adjoint[t]];
        for (let j = 0; j < S.length; j++) {
          rowAdjoint[j] += outer * S[j];
          selectivity.adjoint[j] += outer * row[j];
        }
      }
    },
  }))[0];
}
