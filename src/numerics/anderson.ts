import { addScaled, dot } from './vectors.js';

/** Writes the image of `point` into `image`. */
export type VectorMapping = (point: Float64Array, image: Float64Array) => void;

const MEMORY = 20;

/**
 * Solves x = mapping(x) for a vector that is nowhere negative unless `isSigned`, by Anderson's acceleration:
 * each step mixes the recent images so as to cancel their residuals. Sizes are measured with the weights given.
 * The last call of `mapping` is at the solution, to within the relative tolerance. The solution need not be
 * a stable one. Returns nothing if none is found.
 */
export function solveSteadyState(
  mapping: VectorMapping,
  start: Float64Array,
  weights: Float64Array,
  tolerance: number,
  mostIterations: number,
  isSigned = false,
): Float64Array | undefined {
  const size = start.length;
  const point = start.slice();
  let [image, residual, lastImage, lastResidual] = [0, 1, 2, 3].map(() => new Float64Array(size));
  // Changes in the residual, made orthonormal, each with the change in the image that goes with it.
  let history: { residual: Float64Array; image: Float64Array }[] = [];
  let lastGap = Infinity;
  for (let iteration = 0; iteration < mostIterations; iteration++) {
    mapping(point, image);
    let [gap, total] = [0, 0];
    for (let index = 0; index < size; index++) {
      residual[index] = weights[index] * (image[index] - point[index]);
      gap += Math.abs(residual[index]);
      total += weights[index] * image[index];
    }
    if (gap <= tolerance * total) return image;
    if (Number.isNaN(gap)) break;
    if (history.length === MEMORY || gap > 4 * lastGap) history = [];
    if (iteration > 0) {
      const change = { residual: residual.slice(), image: image.slice() };
      addScaled(change.residual, change.residual, -1, lastResidual);
      addScaled(change.image, change.image, -1, lastImage);
      const before = Math.sqrt(dot(change.residual, change.residual));
      for (const earlier of history) {
        const overlap = dot(earlier.residual, change.residual);
        addScaled(change.residual, change.residual, -overlap, earlier.residual);
        addScaled(change.image, change.image, -overlap, earlier.image);
      }
      const length = Math.sqrt(dot(change.residual, change.residual));
      if (length > 1e-6 * before) {
        for (let index = 0; index < size; index++) {
          change.residual[index] /= length;
          change.image[index] /= length;
        }
        history.push(change);
      } else history = [];
    }
    point.set(image);
    for (const earlier of history) addScaled(point, point, -dot(earlier.residual, residual), earlier.image);
    if (!isSigned) for (let index = 0; index < size; index++) if (point[index] < 0) point[index] = 0;
    [image, residual, lastImage, lastResidual, lastGap] = [lastImage, lastResidual, image, residual, gap];
  }
  return undefined;
}
