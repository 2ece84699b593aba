type Curve = (x: number) => number;

function signsDiffer(left: number, right: number): boolean {
  return Math.sign(left) * Math.sign(right) < 0;
}

/** A root between two points at which the signs differ, to about 1e-13 relative (Ridders' method). */
export function findRoot(curve: Curve, from: number, to: number): number {
  let [a, b, valueA, valueB] = [from, to, curve(from), curve(to)];
  if (valueA === 0) return a;
  if (valueB === 0) return b;
  if (!signsDiffer(valueA, valueB)) throw new Error(`no root is bracketed by ${from} and ${to}`);
  for (let previous = NaN; ;) {
    const middle = (a + b) / 2;
    const valueMiddle = curve(middle);
    const spread = Math.hypot(valueMiddle, Math.sqrt(Math.abs(valueA)) * Math.sqrt(Math.abs(valueB)));
    const next = middle + (middle - a) * Math.sign(valueA) * (valueMiddle / spread);
    const value = curve(next);
    if (Number.isNaN(value)) throw new Error(`the curve has no value at ${next}`);
    if (value === 0 || Math.abs(next - previous) <= 1e-13 * Math.abs(next)) return next;
    previous = next;
    if (signsDiffer(valueMiddle, value)) [a, valueA, b, valueB] = [middle, valueMiddle, next, value];
    else if (signsDiffer(valueA, value)) [b, valueB] = [next, value];
    else [a, valueA] = [next, value];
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
