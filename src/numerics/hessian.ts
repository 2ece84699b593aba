// Flat Hessians from central differences of exact gradients. Parameters should be of order 1, as logs are.
import type { Objective } from './objective.js';
import { symmetricEigen } from './symmetric-eigen.js';
import { addScaled, dot, maxAbsolute } from './vectors.js';

const AXIS_STEP = 1e-7;
const LONGEST_STEP = 1e-5;
/** Up to this many parameters, the Hessian is refined along its own principal directions. */
const SMALL_PROBLEM = 12;
/** Above this curvature the first pass is too rough a guide, and a third follows. */
const SHARP = 1e6;

export function hessian(objective: Objective, point: Float64Array): Float64Array {
  const rough = hessianAlongAxes(objective, point);
  if (point.length > SMALL_PROBLEM) return rough;
  const refined = refineHessian(objective, point, rough);
  return maxAbsolute(refined) > SHARP ? refineHessian(objective, point, refined) : refined;
}

/** One pass of two gradients per parameter. */
export function hessianAlongAxes(objective: Objective, point: Float64Array): Float64Array {
  const size = point.length;
  const matrix = new Float64Array(size * size);
  const shifted = new Float64Array(point);
  const [ahead, behind] = [new Float64Array(size), new Float64Array(size)];
  for (let row = 0; row < size; row++) {
    shifted[row] = point[row] + AXIS_STEP;
    objective.valueAndGradient(shifted, ahead);
    shifted[row] = point[row] - AXIS_STEP;
    objective.valueAndGradient(shifted, behind);
    shifted[row] = point[row];
    for (let column = 0; column < size; column++) {
      const half = (ahead[column] - behind[column]) / (4 * AXIS_STEP);
      matrix[row * size + column] += half;
      matrix[column * size + row] += half;
    }
  }
  return matrix;
}

/**
 * Differences along the principal directions of an approximate Hessian, each with a step to suit its curvature.
 * In a narrow valley every axis climbs the wall, whose error would swamp the slight curvature of the floor.
 */
export function refineHessian(objective: Objective, point: Float64Array, guide: Float64Array): Float64Array {
  const size = point.length;
  const { values, vectors } = symmetricEigen(guide, size);
  const curvatures = values.map((value) => (Number.isFinite(value) ? Math.abs(value) : 0));
  // A straight step leaves a curved floor, so the valley's width limits the steps along it too.
  const longest = Math.min(LONGEST_STEP, 0.01 / Math.sqrt(Math.max(...curvatures)));
  const matrix = new Float64Array(size * size);
  const shifted = new Float64Array(size);
  const ahead = new Float64Array(size);
  const behind = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    const step = Math.min(longest, 1e-3 / Math.sqrt(curvatures[i]));
    addScaled(shifted, point, step, vectors[i]);
    objective.valueAndGradient(shifted, ahead);
    addScaled(shifted, point, -step, vectors[i]);
    objective.valueAndGradient(shifted, behind);
    addScaled(ahead, ahead, -1, behind);
    for (let j = 0; j < size; j++) {
      addSymmetricProduct(matrix, dot(ahead, vectors[j]) / (2 * step), vectors[i], vectors[j]);
    }
  }
  return matrix;
}

/** matrix += scale (u v' + v u') / 2. */
function addSymmetricProduct(matrix: Float64Array, scale: number, u: Float64Array, v: Float64Array): void {
  const size = u.length;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      matrix[row * size + column] += (scale / 2) * (u[row] * v[column] + v[row] * u[column]);
    }
  }
}
