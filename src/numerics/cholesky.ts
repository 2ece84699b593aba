/** The lower triangle L of a matrix L L', row after row in one array. */
export interface CholeskyFactor {
  readonly size: number;
  readonly lower: Float64Array;
}

/** Factors a flat symmetric matrix. Undefined when it is not positive definite. */
export function cholesky(matrix: Float64Array, size: number): CholeskyFactor | undefined {
  const lower = new Float64Array(size * size);
  for (let row = 0; row < size; row++) {
    const rowStart = row * size;
    for (let column = 0; column <= row; column++) {
      const columnStart = column * size;
      let rest = matrix[rowStart + column];
      for (let k = 0; k < column; k++) rest -= lower[rowStart + k] * lower[columnStart + k];
      if (column < row) lower[rowStart + column] = rest / lower[columnStart + column];
      else if (rest > 0 && rest < Infinity) lower[rowStart + row] = Math.sqrt(rest);
      else return undefined;
    }
  }
  return { size, lower };
}

/** Overwrites b with the solution of L x = b. */
export function solveLower({ size, lower }: CholeskyFactor, vector: Float64Array): void {
  for (let row = 0; row < size; row++) {
    let rest = vector[row];
    for (let k = 0; k < row; k++) rest -= lower[row * size + k] * vector[k];
    vector[row] = rest / lower[row * size + row];
  }
}

/** Overwrites b with the solution of L' x = b. After `solveLower`, that completes the solution of L L' x = b. */
export function solveUpper({ size, lower }: CholeskyFactor, vector: Float64Array): void {
  for (let row = size - 1; row >= 0; row--) {
    const solved = (vector[row] /= lower[row * size + row]);
    for (let k = 0; k < row; k++) vector[k] -= lower[row * size + k] * solved;
  }
}
