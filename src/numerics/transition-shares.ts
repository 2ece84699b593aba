/**
 * exp(Q) for the generator Q whose off-diagonal rates are given, row by row: entry (i, j) is the share of i
 * that ends in j. Uniformisation adds only positive terms, so no share can fall below zero as it can with
 * a general matrix exponential.
 */
export function transitionShares(rates: Float64Array, size: number): Float64Array {
  const leaving = new Float64Array(size).map((_, row) => rowSum(rates, size, row));
  const fastest = Math.max(...leaving);
  const squarings = Math.max(0, Math.ceil(Math.log2(fastest)));
  const scale = 2 ** -squarings;
  // exp(Q) = exp(-r) exp(Q + r I), for r the fastest rate of leaving. The rows' scaling supplies exp(-r).
  const shifted = rates.map((rate) => rate * scale);
  let term: Float64Array = new Float64Array(size * size);
  for (let row = 0; row < size; row++) {
    shifted[row * size + row] = (fastest - leaving[row]) * scale;
    term[row * size + row] = 1;
  }
  let shares = term;
  for (let power = 1, weight = 1; weight > 1e-17; power++) {
    const next = multiply(shifted, term, size).map((value) => value / power);
    shares = shares.map((value, index) => value + next[index]);
    term = next;
    weight *= (fastest * scale) / power;
  }
  shares = withRowsOfOne(shares, size);
  for (let pass = 0; pass < squarings; pass++) shares = withRowsOfOne(multiply(shares, shares, size), size);
  return shares;
}

function rowSum(matrix: Float64Array, size: number, row: number): number {
  return matrix.subarray(row * size, (row + 1) * size).reduce((sum, value) => sum + value, 0);
}

function withRowsOfOne(matrix: Float64Array, size: number): Float64Array {
  const sums = new Float64Array(size).map((_, row) => rowSum(matrix, size, row));
  return matrix.map((value, index) => value / sums[Math.floor(index / size)]);
}

function multiply(left: Float64Array, right: Float64Array, size: number): Float64Array {
  const product = new Float64Array(size * size);
  for (let row = 0; row < size; row++) {
    for (let inner = 0; inner < size; inner++) {
      const factor = left[row * size + inner];
      if (factor === 0) continue;
      for (let column = 0; column < size; column++)
        product[row * size + column] += factor * right[inner * size + column];
    }
  }
  return product;
}
