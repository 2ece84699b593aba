import type { Bounds } from '../../numerics/bounds.js';
import { descend, finish, isHeld, type Minimum, type Problem } from './descend.js';
import type { Parameter } from './parameters.js';
import { scanCapacity, type Candidate } from './scan-capacity.js';

/** A start this much worse than a minimum already found is not followed. */
const HOPELESS = 10;

/** The best of the minima that Newton's method reaches from a scan of K at every node of the others' grid. */
export function search(problem: Problem, parameters: readonly Parameter[]): Minimum {
  const { model, bounds } = problem;
  const grids = parameters
    .map(({ grid }, position) => (isHeld(bounds, position) ? [bounds.lower[position]] : grid.map(Math.log)))
    .slice(1);
  const nodes = nodesOf(grids, bounds);
  const scans = nodes.map((node) => scanCapacity(model, node, bounds));
  const hollows = new Set(hollowsOf(scans, grids));
  const candidates = scans.flat().sort((a, b) => a.value - b.value);
  // Two minima can share a cell of the grid, the more easily the more dimensions it has.
  const [rivals, rivalMargin] = [2 * grids.length ** 2, 0.5 * grids.length ** 2];

  let best = descend(problem, candidates.at(0)?.point ?? nodes[0]);
  for (let rank = 1; rank < candidates.length; rank++) {
    const candidate = candidates[rank];
    const behind = candidate.value - best.result.value;
    if (behind > HOPELESS) break;
    if (!hollows.has(candidate) && (rank >= rivals || behind > rivalMargin)) continue;
    const minimum = descend(problem, candidate.point);
    if (minimum.result.value < best.result.value) best = minimum;
  }
  return finish(best);
}

/** Every combination of the grids' values, at the largest K. */
export function nodesOf(grids: readonly number[][], bounds: Bounds): Float64Array[] {
  return grids
    .reduce<number[][]>(
      (points, grid) => grid.flatMap((value) => points.map((point) => [...point, value])),
      [[bounds.upper[0]]],
    )
    .map((node) => new Float64Array(node));
}

/** Every minimum of each node that no neighbouring node beats. The first grid varies fastest among the nodes. */
function hollowsOf(scans: readonly Candidate[][], grids: readonly number[][]): Candidate[] {
  const values = scans.map((minima) => minima.at(0)?.value ?? Infinity);
  const isHollow = (node: number): boolean => {
    let stride = 1;
    return grids.every(({ length }) => {
      const place = Math.floor(node / stride) % length;
      const beaten =
        (place > 0 && values[node - stride] <= values[node]) ||
        (place < length - 1 && values[node + stride] < values[node]);
      stride *= length;
      return !beaten;
    });
  };
  return scans.filter((_, node) => isHollow(node)).flat();
}
