/** Any values of `right` beyond the last of `left` are ignored. */
export function dot(left: Float64Array, right: Float64Array): number {
  let total = 0;
  for (let i = 0; i < left.length; i++) total += left[i] * right[i];
  return total;
}

/** target = base + scale * direction. The target may be the base. */
export function addScaled(
  target: Float64Array,
  base: Float64Array,
  scale: number,
  direction: Float64Array,
): void {
  for (let i = 0; i < target.length; i++) target[i] = base[i] + scale * direction[i];
}

export function maxAbsolute(vector: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < vector.length; i++) largest = Math.max(largest, Math.abs(vector[i]));
  return largest;
}

export function unitVector(size: number, axis: number): Float64Array {
  const vector = new Float64Array(size);
  vector[axis] = 1;
  return vector;
}

export function total(vector: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) sum += vector[i];
  return sum;
}

/** Weights as shares of their sum. */
export function sharesOf(weights: readonly number[]): number[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => weight / total);
}
