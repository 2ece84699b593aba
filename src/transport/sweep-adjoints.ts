// Adjoints of one Euler sweep, n' = n - flux out + flux in. A slope is the objective's derivative by something.
import { LEAST_PRODUCT, type Limiter, LIMITERS } from './limiters.js';

/**
 * Turns the slopes by n' into those by n, in place, and adds to the slopes by the faces' weights.
 * n is in `trail`, from `at` on.
 */
export type SweepAdjoint = (
  slopes: Float64Array,
  trail: Float64Array,
  at: number,
  weights: Float64Array,
  weightSlopes: Float64Array,
) => void;

/** flux = weight (n below - n above). */
export const dispersionAdjoint: SweepAdjoint = (slopes, trail, at, weights, weightSlopes) => {
  const last = slopes.length - 1;
  let fromBelow = 0;
  let here = slopes[0];
  for (let cell = 0; cell < last; cell++) {
    const next = slopes[cell + 1];
    const byFlux = next - here;
    weightSlopes[cell + 1] += byFlux * (trail[at + cell] - trail[at + cell + 1]);
    const fromAbove = byFlux * weights[cell + 1];
    slopes[cell] = here + fromAbove - fromBelow;
    fromBelow = fromAbove;
    here = next;
  }
  slopes[last] = here - fromBelow;
};

/** flux = weight (n + half slope) of the cell below or, where fish shrink, weight (n - half slope) of the one above. */
export function growthAdjoint(limiter: Limiter | undefined): SweepAdjoint {
  if (!limiter || !Object.values<Limiter>(LIMITERS).includes(limiter))
    throw new RangeError('Only the built-in limiters have adjoints.');
  const isVanLeer = limiter === LIMITERS['van-leer'];
  const isMinmod = limiter === LIMITERS.minmod;
  return (slopes, trail, at, weights, weightSlopes) => {
    const last = slopes.length - 1;
    // Each cell's half slope touches both neighbours, so a cell's result is held back for one turn.
    let pending = 0;
    let fromBelow = 0;
    let byLowerFlux = 0;
    let below = 0;
    let lowerWeight = 0;
    let here = trail[at];
    let slope = slopes[0];
    for (let cell = 0; cell <= last; cell++) {
      const next = cell < last ? trail[at + cell + 1] : here;
      const nextSlope = cell < last ? slopes[cell + 1] : slope;
      const above = next - here;
      const byUpperFlux = nextSlope - slope;
      // The half slope's derivatives by the two differences. It is homogeneous in them, so these give its value too.
      let byBelow = 0;
      let byAbove = 0;
      if (below * above > LEAST_PRODUCT) {
        if (isVanLeer) {
          const share = above / (below + above);
          byBelow = share * share;
          byAbove = (1 - share) * (1 - share);
        } else if (isMinmod) {
          byBelow = Math.abs(below) < Math.abs(above) ? 0.5 : 0;
          byAbove = 0.5 - byBelow;
        }
      }
      const halfSlope = byBelow * below + byAbove * above;
      const upperWeight = weights[cell + 1];
      let upward = 0;
      let downward = 0;
      if (upperWeight >= 0) {
        upward = upperWeight * byUpperFlux;
        weightSlopes[cell + 1] += byUpperFlux * (here + halfSlope);
      }
      if (lowerWeight < 0) {
        downward = lowerWeight * byLowerFlux;
        weightSlopes[cell] += byLowerFlux * (here - halfSlope);
      }
      const byHalfSlope = upward - downward;
      if (cell > 0) slopes[cell - 1] = pending - byHalfSlope * byBelow;
      pending = slope + upward + downward + fromBelow + byHalfSlope * (byBelow - byAbove);
      fromBelow = byHalfSlope * byAbove;
      byLowerFlux = byUpperFlux;
      lowerWeight = upperWeight;
      below = above;
      here = next;
      slope = nextSlope;
    }
    slopes[last] = pending;
  };
}
