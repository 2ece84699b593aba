// Every term of the objective is half a sum of squares of standardised residuals.
import type { Tape, Variable } from '../../numerics/tape.js';
import { addScaled, dot } from '../../numerics/vectors.js';

/** The entries of a matrix that are not zero. */
export type SparseMatrix = readonly (readonly [row: number, column: number, value: number])[];

export interface Comparison {
  readonly observed: readonly number[];
  /** W, with a row for each residual, such that W'W is the information matrix of the observations. */
  readonly whitening: SparseMatrix;
  /** The columns X of effects b that are removed by generalised least squares, such as each ln q. */
  readonly effects: readonly (readonly number[])[];
  /** The last effect is held at 0 where it would be negative. */
  readonly lastIsNonNegative?: boolean;
}

export interface Residuals {
  /** e = W (observed - predicted - X b), so that e'e = r'H r. */
  readonly standardised: Variable;
  /** b at the last replay. */
  readonly effects: () => Float64Array;
}

export function diagonal(values: readonly number[]): SparseMatrix {
  return values.map((value, i) => [i, i, value]);
}

export function standardisedResiduals(
  tape: Tape,
  predicted: Variable,
  { observed, whitening, effects, lastIsNonNegative }: Comparison,
): Residuals {
  const [rows, columns] = [0, 1].map((part) => new Int32Array(whitening.map((entry) => entry[part])));
  const weights = new Float64Array(whitening.map((entry) => entry[2]));
  const targets = new Float64Array(observed);
  const count = rows.reduce((most, row) => Math.max(most, row + 1), 0);

  // W X = Q R, by Gram-Schmidt.
  const basis: Float64Array[] = [];
  const triangle = effects.map((effect) => {
    const column = new Float64Array(count);
    for (let i = 0; i < weights.length; i++) column[rows[i]] += weights[i] * effect[columns[i]];
    const loadings = new Float64Array(basis.length + 1);
    removeEffects(basis, column, loadings);
    const norm = (loadings[basis.length] = Math.sqrt(dot(column, column)));
    basis.push(column.map((value) => value / norm));
    return loadings;
  });

  const [loadings, unused] = [new Float64Array(basis.length), new Float64Array(basis.length)];
  const last = basis.length - 1;
  const allButLast = basis.slice(0, -1);
  let removed = basis;
  const [standardised] = tape.record([count], ({ value, adjoint }) => ({
    forward() {
      value.fill(0);
      for (let i = 0; i < weights.length; i++)
        value[rows[i]] += weights[i] * (targets[columns[i]] - predicted.value[columns[i]]);
      removed = lastIsNonNegative && dot(basis[last], value) < 0 ? allButLast : basis;
      removeEffects(removed, value, loadings.fill(0));
    },
    backward() {
      removeEffects(removed, adjoint, unused);
      for (let i = 0; i < weights.length; i++) predicted.adjoint[columns[i]] -= weights[i] * adjoint[rows[i]];
    },
  }));
  return {
    standardised,
    effects() {
      const solved = loadings.slice();
      for (let k = solved.length - 1; k >= 0; k--) {
        solved[k] /= triangle[k][k];
        for (let earlier = 0; earlier < k; earlier++) solved[earlier] -= triangle[k][earlier] * solved[k];
      }
      return solved;
    },
  };
}

/** Takes from `vector` its part along each of some orthonormal directions, and writes the sizes of those parts. */
function removeEffects(basis: readonly Float64Array[], vector: Float64Array, loadings: Float64Array): void {
  for (let k = 0; k < basis.length; k++) {
    loadings[k] = dot(basis[k], vector);
    addScaled(vector, vector, -loadings[k], basis[k]);
  }
}

/** Half the sum of squares of every element. */
export function halfSquares(tape: Tape, terms: readonly Variable[]): Variable {
  return tape.record([1], (total) => ({
    forward() {
      total.value[0] = 0;
      for (let k = 0; k < terms.length; k++) total.value[0] += dot(terms[k].value, terms[k].value) / 2;
    },
    backward() {
      for (let k = 0; k < terms.length; k++)
        addScaled(terms[k].adjoint, terms[k].adjoint, total.adjoint[0], terms[k].value);
    },
  }))[0];
}
