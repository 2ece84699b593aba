// Growth alone, where the other solutions do not take it: over many cells in one step, and downwards.
import { type Check, checksOf } from './check.js';
import { type Moments, momentsOf, normalCells } from './distribution.js';
import { blurOf } from './limits.js';
import type { Solver } from './solver.js';
import { DELTA, gridOf, ornsteinUhlenbeck } from './test-stock.js';

const GRID = gridOf(0.5);
const MONTHS = 24;

export function growthChecks(solver: Solver): Check[] {
  return [
    // Courant numbers reach 9, as in a fast-growing stock's monthly steps.
    ...meanLength(solver, 'long steps', { mean: 50, variance: 64 }, 2),
    ...meanLength(solver, 'above Linf', { mean: 225, variance: 16 }, GRID.width / 2),
  ];
}

/** The error in time is (delta dt)^p of the distance grown. */
function meanLength(solver: Solver, solution: string, start: Moments, step: number): Check[] {
  const { scheme } = solver;
  const [numbers] = solver.solve({
    grid: GRID,
    step,
    months: MONTHS,
    start: [normalCells(GRID, start)],
  }).numbers;
  const exact = ornsteinUhlenbeck(start, 0, MONTHS);
  const inLength = blurOf(scheme, GRID.width, Math.sqrt(exact.variance)) / 2;
  const inTime = (DELTA * step) ** scheme.order * Math.abs(exact.mean - start.mean);
  return checksOf(solution, { mean: [momentsOf(GRID, numbers).mean, exact.mean, inLength + inTime] });
}
