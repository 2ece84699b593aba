const NORMAL_QUANTILE_975 = 1.959964;

/** The 95% interval: lognormal for a positive estimate, otherwise normal. */
export function intervalOf(estimate: number, se: number): [lower: number, upper: number] {
  const halfWidth = NORMAL_QUANTILE_975 * se;
  if (estimate <= 0) return [estimate - halfWidth, estimate + halfWidth];
  const factor = Math.exp(halfWidth / estimate);
  return [estimate / factor, estimate * factor];
}

/** Rounding error allowed to an estimate that is fixed by assumption, such as B/K = 1 in the first year. */
const POINT_TOLERANCE = 1e-9;

/** Whether the 95% interval holds the truth: lognormal for a positive estimate, otherwise normal. */
export function intervalHolds(truth: number, estimate: number, se: number): boolean {
  const distance = Math.abs(estimate - truth);
  if (distance <= POINT_TOLERANCE * Math.abs(truth)) return true;
  const halfWidth = NORMAL_QUANTILE_975 * se;
  if (estimate <= 0) return distance <= halfWidth;
  if (truth <= 0) return false;
  // |ln(truth / estimate)| is at most distance / min(truth, estimate), which settles most cases without a logarithm.
  if (distance * estimate <= halfWidth * Math.min(truth, estimate)) return true;
  return Math.abs(Math.log(truth / estimate)) * estimate <= halfWidth;
}
