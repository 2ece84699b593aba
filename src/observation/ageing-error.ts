import { normalClassShares } from '../numerics/normal.js';

interface AgeingError {
  readonly ageingSd: number;
  readonly ageingCv: number;
}

/**
 * For each true age, the chance of each age read; or nothing, without error. The age read is normal about the
 * true one, and rounded to the nearest of `ages`.
 */
export function misreadingOf(ages: readonly number[]): (error: AgeingError) => Float64Array[] | undefined {
  const edges = ages.map((age, at) => (age + ages[Math.max(0, at - 1)]) / 2);
  const matrices = new WeakMap<AgeingError, Float64Array[]>();
  return (error) => {
    const { ageingSd, ageingCv } = error;
    if (ageingSd === 0 && ageingCv === 0) return undefined;
    const matrix =
      matrices.get(error) ?? ages.map((age) => normalClassShares(age, ageingSd + ageingCv * age, edges));
    matrices.set(error, matrix);
    return matrix;
  };
}
