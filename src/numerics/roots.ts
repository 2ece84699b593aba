type Curve = (x: number) => number;

function signsDiffer(left: number, right: number): boolean {
  return Math.sign(left) * Math.sign(right) < 0;
}

/** The root in a bracket whose ends differ in sign, to about 1e-13 relative (Ridders' method). */
export function findRoot(curve: Curve, from: number, to: number): number {
  let [low, high, atLow, atHigh] = [from, to, curve(from), curve(to)];
  if (atLow === 0) return low;
  if (atHigh === 0) return high;
  if (!signsDiffer(atLow, atHigh)) throw new Error(`no root is bracketed by ${from} and ${to}`);
  for (;;) {
    const middle = (low + high) / 2;
    const tolerance = 2e-14 * Math.abs(middle) + Number.MIN_VALUE;
    if (high - low <= 4 * tolerance) return middle;
    const atMiddle = curve(middle);
    const spread = Math.hypot(atMiddle, Math.sqrt(Math.abs(atLow)) * Math.sqrt(Math.abs(atHigh)));
    const guess = middle + (middle - low) * Math.sign(atLow) * (atMiddle / spread);
    // Kept off the ends, so that the bracket closes from both sides.
    const next = Math.min(high - tolerance, Math.max(low + tolerance, guess));
    const atNext = curve(next);
    if (Number.isNaN(atNext)) throw new Error(`the curve has no value near ${middle}`);
    if (atNext === 0) return next;
    for (const [point, value] of [
      [middle, atMiddle],
      [next, atNext],
    ]) {
      if (signsDiffer(atLow, value)) [high, atHigh] = [point, value];
      else [low, atLow] = [point, value];
    }
  }
}

/** The peak of a smooth curve of positive x, given a point inside a bracket that is higher than both ends. */
export function findPeak(curve: Curve, from: number, inside: number, to: number): number {
  let [low, best, high, highest] = [from, inside, to, curve(inside)];
  // Golden sections until the curve is nearly a parabola, which also steps over any flat zero.
  while (high - low > 0.03 * best) {
    const trial = best + 0.381966 * (high - best > best - low ? high - best : low - best);
    const value = curve(trial);
    if (value > highest) {
      [low, high] = trial > best ? [best, high] : [low, best];
      [best, highest] = [trial, value];
    } else [low, high] = trial > best ? [low, trial] : [trial, high];
  }
  // Newton on central differences: values alone are too flat at the peak to place it beyond 1e-8.
  for (let pass = 0; pass < 3; pass++) {
    const step = 2e-5 * best;
    const [left, right] = [curve(best - step), curve(best + step)];
    const bend = left - 2 * highest + right;
    if (!(bend < 0)) break;
    best = Math.min(high, Math.max(low, best - (step * (right - left)) / (2 * bend)));
    highest = curve(best);
  }
  return best;
}
