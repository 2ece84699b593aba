import { randomNormal } from 'd3-random';
import { clamp, type Bounds } from './bounds.js';
import type { Uniform } from './random-streams.js';
import { addScaled } from './vectors.js';

type Cost = (point: Float64Array) => number;

interface Vertex {
  readonly point: Float64Array;
  readonly value: number;
}

const RESTART_SPREAD = 0.5;
const AGREEING_RESTARTS = 5;
const AGREEMENT = Math.log(1.01);
/** A simplex has collapsed when its values differ by less than this share. */
const FLATNESS = 1e-13;
const STEPS_PER_PARAMETER = 400;

/**
 * Porch and Turner's search over log parameters. Each restart builds a simplex on the best point so far, with
 * vertex i moved along axis i by 0.5 x a standard normal. It has settled when five in a row agree to 1%.
 */
export function minimiseByRestartedSimplex(
  cost: Cost,
  start: Float64Array,
  bounds: Bounds,
  uniform: Uniform,
  maxRestarts: number,
): { point: Float64Array; settled: boolean } {
  const normal = randomNormal.source(uniform)();
  const inside = (point: Float64Array): Float64Array => point.map((value, i) => clamp(value, bounds, i));
  const free = [...start.keys()].filter((i) => bounds.lower[i] < bounds.upper[i]);
  const vertexAt = (point: Float64Array): Vertex => {
    const value = free.every((i) => point[i] === clamp(point[i], bounds, i)) ? cost(point) : Infinity;
    return { point, value: Number.isNaN(value) ? Infinity : value };
  };
  const found: Float64Array[] = [];
  let best = inside(start);
  while (found.length < maxRestarts) {
    const moved = free.map((i) => best.with(i, best[i] + RESTART_SPREAD * normal()));
    best = descend([best, ...moved].map(vertexAt), vertexAt);
    const latest = found.push(best) >= AGREEING_RESTARTS ? found.slice(-AGREEING_RESTARTS) : undefined;
    if (latest?.every((point) => point.every((value, i) => Math.abs(value - best[i]) <= AGREEMENT)))
      return { point: inside(best), settled: true };
  }
  return { point: inside(best), settled: false };
}

/** Nelder and Mead's steps, with Gao and Han's coefficients, which suit many dimensions. */
function descend(simplex: Vertex[], vertexAt: (point: Float64Array) => Vertex): Float64Array {
  const last = simplex.length - 1;
  const dimensions = Math.max(2, last);
  const [expansion, contraction, shrinkage] = [
    1 + 2 / dimensions,
    0.75 - 0.5 / dimensions,
    1 - 1 / dimensions,
  ];
  const along = (from: Float64Array, to: Float64Array, share: number): Vertex =>
    vertexAt(from.map((value, i) => value + share * (to[i] - value)));
  /** Of all but the worst vertex. */
  const centre = new Float64Array(simplex[0].point.length);
  const rank = (): void => {
    simplex.sort((left, right) => left.value - right.value || 0);
    centre.fill(0);
    for (let i = 0; i < last; i++) addScaled(centre, centre, 1 / last, simplex[i].point);
  };
  rank();
  for (let step = 1; step <= STEPS_PER_PARAMETER * last; step++) {
    const [best, worst] = [simplex[0], simplex[last]];
    if (worst.value - best.value <= FLATNESS * (1 + Math.abs(best.value))) break;
    let next = along(centre, worst.point, -1);
    if (next.value < best.value) {
      const further = along(centre, worst.point, -expansion);
      if (further.value < next.value) next = further;
    } else if (next.value >= simplex[last - 1].value) {
      const toBeat = Math.min(next.value, worst.value);
      next = along(centre, worst.point, next.value < worst.value ? -contraction : contraction);
      if (!(next.value < toBeat)) {
        for (let i = 1; i <= last; i++) simplex[i] = along(best.point, simplex[i].point, shrinkage);
        rank();
        continue;
      }
    }
    simplex.pop();
    simplex.splice(simplex.findLastIndex(({ value }) => value <= next.value) + 1, 0, next);
    addScaled(centre, centre, 1 / last, next.point);
    addScaled(centre, centre, -1 / last, simplex[last].point);
    // Summing afresh now and then keeps rounding from building up in the centre.
    if (step % last === 0) rank();
  }
  return simplex[0].point;
}
