/** A box. Either end may be infinite. */
export interface Bounds {
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
}

export function clamp(value: number, { lower, upper }: Bounds, index: number): number {
  return Math.min(Math.max(value, lower[index]), upper[index]);
}

/** Whether a parameter is on a bound that forbids a move of this sign. */
export function isBlocked(value: number, move: number, { lower, upper }: Bounds, index: number): boolean {
  return move < 0 ? value <= lower[index] : move > 0 && value >= upper[index];
}

/** The largest absolute slope among parameters that are free to move downhill. */
export function maxFreeGradient(point: Float64Array, gradient: Float64Array, bounds: Bounds): number {
  let largest = 0;
  for (let i = 0; i < point.length; i++) {
    if (!isBlocked(point[i], -gradient[i], bounds, i)) largest = Math.max(largest, Math.abs(gradient[i]));
  }
  return largest;
}
