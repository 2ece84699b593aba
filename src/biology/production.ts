/** ln(n) / (n - 1), continuous through n = 1. */
function logShapeRatio(shape: number): number {
  const excess = shape - 1;
  return excess === 0 ? 1 : Math.log1p(excess) / excess;
}

/** Where the Pella-Tomlinson curve peaks, as a share of K: b = n^(1/(1-n)). */
export function peakDepletion(shape: number): number {
  return Math.exp(-logShapeRatio(shape));
}

/** The shape n whose curve peaks at b, for 0 < b < 1. b rises with n, so bisection on ln n inverts it. */
export function shapeWithPeakAt(depletion: number): number {
  let [low, high] = [-30, 30];
  for (let step = 0; step < 60; step++) {
    const middle = (low + high) / 2;
    if (peakDepletion(Math.exp(middle)) < depletion) low = middle;
    else high = middle;
  }
  return Math.exp((low + high) / 2);
}

/**
 * Surplus production over K at x = biomass/K, in a form that stays accurate through the Fox curve at n = 1:
 * P/K = -Cmax x n^(n/(n-1)) (x^(n-1) - 1)/(n - 1).
 */
export function relativeProduction(depletion: number, cmax: number, shape: number): number {
  if (depletion <= 0) return 0;
  const excess = shape - 1;
  const logDepletion = Math.log(depletion);
  const bend = excess === 0 ? logDepletion : Math.expm1(excess * logDepletion) / excess;
  return -cmax * depletion * Math.exp(shape * logShapeRatio(shape)) * bend;
}
