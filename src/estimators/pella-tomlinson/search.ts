import type { Bounds } from '../../numerics/bounds.js';
import { minimiseByLbfgs } from '../../numerics/lbfgs.js';
import { minimiseByNewton } from '../../numerics/newton.js';
import type { Objective, SearchResult } from '../../numerics/objective.js';
import { GRADIENT_LIMIT } from '../fit-status.js';
import type { Model } from './model.js';
import type { Parameter } from './parameters.js';
import { scanCapacity, type Candidate } from './scan-capacity.js';

/** The best of the minima that Newton's method reaches from a scan of K at every node of the others' grid. */
export function search(model: Model, parameters: readonly Parameter[], bounds: Bounds): SearchResult {
  const grids = parameters.slice(1).map(({ grid }) => grid.map(Math.log));
  const nodes = grids.reduce<number[][]>(
    (points, grid) => grid.flatMap((value) => points.map((point) => [...point, value])),
    [[bounds.upper[0]]],
  );
  const scans = nodes.map((node) => scanCapacity(model, new Float64Array(node), bounds));
  const starts = chooseStarts(scans, grids);
  let best = minimiseByNewton(model.objective, starts.at(0)?.point ?? nodes[0], bounds);
  for (const { point } of starts.slice(1)) {
    const result = minimiseByNewton(model.objective, point, bounds);
    if (result.value < best.value) best = result;
  }
  return best.maxGradient > GRADIENT_LIMIT ? resume(model.objective, best, bounds) : best;
}

/** The best few candidates, and every minimum of each node that no neighbouring node beats. Best first. */
function chooseStarts(scans: readonly Candidate[][], grids: readonly number[][]): Candidate[] {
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
  const byValue = (a: Candidate, b: Candidate): number => a.value - b.value;
  const leaders = scans
    .flat()
    .sort(byValue)
    .slice(0, 1 + grids.length ** 2);
  const hollows = scans.filter((_, node) => isHollow(node)).flat();
  return [...new Set([...leaders, ...hollows])].sort(byValue);
}

/** For a search that stalled: L-BFGS needs no Hessian to get away, and Newton then finishes. */
function resume(objective: Objective, stalled: SearchResult, bounds: Bounds): SearchResult {
  const { point } = minimiseByLbfgs(objective, stalled.point, bounds);
  const result = minimiseByNewton(objective, point, bounds, { maxIterations: 2000 });
  return result.value <= stalled.value || result.maxGradient <= GRADIENT_LIMIT ? result : stalled;
}
