// Seasons meet only in the shared parameters, so the Hessian is a row of small blocks with one border: an arrow.
// Eliminating each block's own parameters leaves a small system in the shared ones, at a cost linear in seasons.

/** A term of the objective. Its arrays hold the shared parameters, then its own; matrices are lower triangles. */
export interface Block {
  readonly size: number;
  readonly point: Float64Array;
  readonly gradient: Float64Array;
  /** The Gauss-Newton part of the Hessian, which is never indefinite. */
  readonly information: Float64Array;
  /** The rest of the Hessian. */
  readonly curvature: Float64Array;
  /** At `point`. */
  value(): number;
  /** Sets the gradient and both matrices, at the point of the last value. */
  differentiate(): void;
}

/** Whole vectors hold the shared parameters, then each block's own in turn. */
export interface ArrowSolver {
  /** Factors the Hessian, or only its Gauss-Newton part, plus `damping` on the diagonal. False if not positive definite. */
  factor(isExact: boolean, damping: number, isHeld: readonly boolean[]): boolean;
  /** Overwrites b with the solution of H x = b. Held parameters get 0. */
  solve(vector: Float64Array): void;
  /** g' H^-1 g: the variance of a function with these slopes in one block's parameters. */
  variance(block: number, slopes: Float64Array): number;
}

/** For each block, what to add to the place of one of its own parameters to find it in a whole vector. */
export function offsetsOf(blocks: readonly Block[], shared: number): number[] {
  let offset = 0;
  return blocks.map(({ size }) => (offset += size - shared) - (size - shared));
}

export function arrowSolver(blocks: readonly Block[], shared: number): ArrowSolver {
  const offsets = offsetsOf(blocks, shared);
  const factors = blocks.map(({ size }) => new Float64Array(size * size));
  const vectors = blocks.map(({ size }) => new Float64Array(size));
  const border = new Float64Array(shared * shared);
  return {
    factor(isExact, damping, isHeld) {
      // An infinite diagonal pins a parameter: it neither moves nor passes anything on.
      const added = (parameter: number): number => (isHeld[parameter] ? Infinity : damping);
      border.fill(0);
      for (let block = 0; block < blocks.length; block++) {
        const { size, information, curvature } = blocks[block];
        const matrix = factors[block];
        matrix.set(information);
        if (isExact) for (let cell = 0; cell < matrix.length; cell++) matrix[cell] += curvature[cell];
        for (let i = shared; i < size; i++) matrix[i * size + i] += added(offsets[block] + i);
        if (!eliminate(matrix, size, shared)) return false;
        for (let i = 0; i < shared; i++)
          for (let j = 0; j <= i; j++) border[i * shared + j] += matrix[i * size + j];
      }
      for (let i = 0; i < shared; i++) border[i * shared + i] += added(i);
      return eliminate(border, shared, 0);
    },

    solve(vector) {
      blocks.forEach(({ size }, block) => {
        const own = vectors[block];
        for (let i = 0; i < size; i++) own[i] = i < shared ? 0 : vector[offsets[block] + i];
        reduce(factors[block], size, shared, own);
        for (let i = 0; i < shared; i++) vector[i] += own[i];
      });
      reduce(border, shared, 0, vector);
      substitute(border, shared, 0, vector);
      blocks.forEach(({ size }, block) => {
        const own = vectors[block];
        for (let i = 0; i < shared; i++) own[i] = vector[i];
        substitute(factors[block], size, shared, own);
        for (let i = shared; i < size; i++) vector[offsets[block] + i] = own[i];
      });
    },

    variance(block, slopes) {
      const own = vectors[block];
      own.set(slopes);
      return reduce(factors[block], own.length, shared, own) + reduce(border, shared, 0, own);
    },
  };
}

/** Gaussian elimination from the last row up to row `kept`. The rows above are left as the Schur complement. */
function eliminate(matrix: Float64Array, size: number, kept: number): boolean {
  for (let row = size - 1; row >= kept; row--) {
    const start = row * size;
    const pivot = matrix[start + row];
    if (!(pivot > 0)) return false;
    for (let i = 0; i < row; i++) {
      const multiple = matrix[start + i] / pivot;
      for (let j = 0, cell = i * size; j <= i; j++, cell++) matrix[cell] -= multiple * matrix[start + j];
    }
  }
  return true;
}

/** The same elimination on a right-hand side b. Returns those rows' share of b' H^-1 b. */
function reduce(matrix: Float64Array, size: number, kept: number, vector: Float64Array): number {
  let form = 0;
  for (let row = size - 1; row >= kept; row--) {
    const multiple = vector[row] / matrix[row * size + row];
    if (multiple === 0) continue;
    form += multiple * vector[row];
    for (let i = 0; i < row; i++) vector[i] -= multiple * matrix[row * size + i];
  }
  return form;
}

/** Solves for the eliminated rows, given the solution in the first `kept`. */
function substitute(matrix: Float64Array, size: number, kept: number, vector: Float64Array): void {
  for (let row = kept; row < size; row++) {
    let rest = vector[row];
    for (let i = 0; i < row; i++) rest -= matrix[row * size + i] * vector[i];
    vector[row] = rest / matrix[row * size + row];
  }
}
