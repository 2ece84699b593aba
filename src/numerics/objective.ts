/** A smooth function to minimise. Where it is undefined it may return NaN or Infinity. */
export interface Objective {
  value(point: Float64Array): number;
  /** Returns the value and overwrites `gradient`. */
  valueAndGradient(point: Float64Array, gradient: Float64Array): number;
}

/** A point with the objective's value and gradient there. */
export interface Evaluation {
  readonly point: Float64Array;
  readonly gradient: Float64Array;
  value: number;
}

/** Where a search stopped, whether or not that is a minimum: `maxGradient` tells. */
export interface SearchResult extends Readonly<Evaluation> {
  /** The largest absolute slope, leaving out parameters that a bound holds back. */
  readonly maxGradient: number;
  readonly iterations: number;
}

/** Evaluates at a copy of the point. */
export function evaluationAt(objective: Objective, at: ArrayLike<number>): Evaluation {
  const point = new Float64Array(at);
  const gradient = new Float64Array(point.length);
  return { point, gradient, value: objective.valueAndGradient(point, gradient) };
}

/** Values closer than this differ by rounding alone, so only their gradients can rank them. */
export function roundingNoise(value: number): number {
  return 1e-11 * (1 + Math.abs(value));
}
