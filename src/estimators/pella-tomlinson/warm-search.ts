import { GRADIENT_LIMIT } from '../fit-status.js';
import { descend, type Minimum, type Problem } from './descend.js';
import type { Parameter } from './parameters.js';
import { scanCapacity } from './scan-capacity.js';
import { nodesOf, search } from './search.js';

/** A scan can overstate a minimum by about this much. */
const SCAN_ERROR = 0.02;

/**
 * One descent from an earlier fit. New data can open a deeper valley elsewhere, most often on a bound, so the full
 * search takes over unless that descent ends inside the box and beats a scan of every other node of the grid.
 */
export function searchFrom(problem: Problem, parameters: readonly Parameter[], start: Float64Array): Minimum {
  const { model, bounds } = problem;
  // With K alone, the full search is itself one scan.
  if (parameters.length === 1) return search(problem, parameters);
  // The old K may be unable to take the new catches.
  const alongCapacity = scanCapacity(model, start, bounds);
  const minimum = descend(problem, alongCapacity.at(0)?.point ?? start);
  const grids = parameters
    .slice(1)
    .map(({ grid }) => grid.filter((_, node) => node % 2 === 0 || node === grid.length - 1).map(Math.log));
  const isBeatenAt = (node: Float64Array): boolean =>
    scanCapacity(model, node, bounds).some(({ value }) => value < minimum.result.value + SCAN_ERROR);
  return isInterior(minimum) && !nodesOf(grids, bounds).some(isBeatenAt)
    ? minimum
    : search(problem, parameters);
}

function isInterior({ result, bounds: { lower, upper } }: Minimum): boolean {
  return (
    result.maxGradient <= GRADIENT_LIMIT &&
    result.point.every((value, i) => value > lower[i] && value < upper[i])
  );
}
