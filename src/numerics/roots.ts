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

/**
 * The peak of a costly curve of x in (0, most], to about 1e-4, from a guess. The curve may be flat at zero
 * beyond its peak. Returns `most` itself if the curve is still rising there.
 */
export function climbToPeak(curve: Curve, guess: number, most: number): number {
  const at = (x: number): { x: number; y: number } => ({ x, y: curve(x) });
  let best = at(Math.min(guess, most / 1.1));
  let [low, high] = [at(best.x / 1.1), at(Math.min(most, best.x * 1.1))];
  for (let ratio = 1.2; !(best.y > low.y && best.y >= high.y); ratio = Math.min(3, ratio ** 1.5)) {
    if (high.y <= best.y) {
      if (low.x < 1e-12 * most) return low.x;
      [low, best, high] = [at(low.x / ratio), low, best];
    } else if (high.x < most) [low, best, high] = [best, high, at(Math.min(most, high.x * ratio))];
    else {
      [low, best] = [best, at(most * (1 - 1e-4))];
      if (best.y < high.y) return most;
    }
  }
  // Parabolas through the three highest points, which need not be the bracket's.
  let nearest = [best, low, high];
  for (let pass = 0; pass < 60; pass++) {
    const [first, second, third] = nearest;
    const [slope, otherSlope] = [second, third].map(({ x, y }) => (y - first.y) / (x - first.x));
    const vertex = (first.x + second.x - (slope * (second.x - third.x)) / (slope - otherSlope)) / 2;
    const span = Math.max(Math.abs(second.x - best.x), Math.abs(third.x - best.x)) / best.x;
    const isInside = vertex > low.x && vertex < high.x;
    if (isInside && span < 0.02 && Math.abs(vertex - best.x) < 1e-3 * best.x) return vertex;
    const farEnd = high.x - best.x > best.x - low.x ? high.x : low.x;
    const isCrowded = Math.abs(vertex - best.x) < 1e-3 * best.x;
    const stride =
      isInside && isCrowded ? Math.min(0.5, (0.01 * best.x) / Math.abs(farEnd - best.x)) : 0.381966;
    const trial = at(isInside && !isCrowded ? vertex : best.x + stride * (farEnd - best.x));
    if (trial.y > best.y) [low, high, best] = trial.x > best.x ? [best, high, trial] : [low, best, trial];
    else [low, high] = trial.x > best.x ? [low, trial] : [trial, high];
    nearest = [...nearest, trial].sort((left, right) => right.y - left.y).slice(0, 3);
  }
  return best.x;
}
