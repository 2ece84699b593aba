export const NORMAL_QUANTILE_975 = 1.959964;

/** The 95% interval: lognormal for a positive estimate, otherwise normal. */
export function intervalOf(estimate: number, se: number): [lower: number, upper: number] {
  const halfWidth = NORMAL_QUANTILE_975 * se;
  if (estimate <= 0) return [estimate - halfWidth, estimate + halfWidth];
  const factor = Math.exp(halfWidth / estimate);
  return [estimate / factor, estimate * factor];
}
