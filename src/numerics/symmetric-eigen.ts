import { unitVector } from './vectors.js';

/** Eigenvalues in no particular order, each with its unit eigenvector. */
export interface Eigensystem {
  readonly values: readonly number[];
  readonly vectors: readonly Float64Array[];
}

const MAX_SWEEPS = 30;

/** Jacobi's method, for small flat symmetric matrices. */
export function symmetricEigen(symmetric: ArrayLike<number>, size: number): Eigensystem {
  const matrix: number[] = [];
  const vectors: Float64Array[] = [];
  for (let i = 0; i < size * size; i++) matrix.push(symmetric[i]);
  for (let axis = 0; axis < size; axis++) vectors.push(unitVector(size, axis));
  for (let sweep = 0, rotated = true; rotated && sweep < MAX_SWEEPS; sweep++) {
    rotated = false;
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) rotated = rotate(matrix, vectors, p, q) || rotated;
    }
  }
  return { values: vectors.map((_, i) => matrix[i * size + i]), vectors };
}

/** Turns axes p and q so that element (p, q) vanishes. False if it was already negligible. */
function rotate(matrix: number[], vectors: Float64Array[], p: number, q: number): boolean {
  const size = vectors.length;
  const first = matrix[p * size + p];
  const second = matrix[q * size + q];
  const coupling = matrix[p * size + q];
  if (!(Math.abs(coupling) > Number.EPSILON * Math.sqrt(Math.abs(first * second)))) return false;
  const ratio = (second - first) / (2 * coupling);
  const tangent = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.sqrt(ratio * ratio + 1));
  const cosine = 1 / Math.sqrt(tangent * tangent + 1);
  const sine = tangent * cosine;
  for (let k = 0; k < size; k++) {
    const inP = matrix[k * size + p];
    const inQ = matrix[k * size + q];
    matrix[k * size + p] = matrix[p * size + k] = cosine * inP - sine * inQ;
    matrix[k * size + q] = matrix[q * size + k] = sine * inP + cosine * inQ;
    const alongP = vectors[p][k];
    vectors[p][k] = cosine * alongP - sine * vectors[q][k];
    vectors[q][k] = sine * alongP + cosine * vectors[q][k];
  }
  matrix[p * size + p] = first - tangent * coupling;
  matrix[q * size + q] = second + tangent * coupling;
  matrix[p * size + q] = matrix[q * size + p] = 0;
  return true;
}
