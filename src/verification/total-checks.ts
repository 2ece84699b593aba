// Rates that are the same at all lengths commute with growth, so every scheme must get these totals to rounding.
import { type Check, checksOf, ROUNDING } from './check.js';
import { normalCells, totalOf } from './distribution.js';
import type { Problem, Solver } from './solver.js';
import { gridOf } from './test-stock.js';

const GRID = gridOf(2);
const FISH = 1000;
const MONTHS = 12;

const everywhere = (rate: number): Float64Array => new Float64Array(GRID.cells).fill(rate);

/** All the fish start in the first zone. */
function release(zones: number, mortality: number): Problem {
  const released = normalCells(GRID, { mean: 80, variance: 64 }).map((share) => FISH * share);
  return {
    grid: GRID,
    step: 0.5,
    months: MONTHS,
    start: Array.from({ length: zones }, (_, zone) => (zone === 0 ? released : everywhere(0))),
    dispersion: { perGrowth: 0, constant: 1 },
    mortality: everywhere(mortality),
  };
}

export function twoZoneChecks(solver: Solver): Check[] {
  const [out, back, mortality] = [0.1, 0.05, 0.05];
  const routes = [
    { from: 0, to: 1, byCell: everywhere(out) },
    { from: 1, to: 0, byCell: everywhere(back) },
  ];
  const [first, second] = solver.solve({ ...release(2, mortality), routes }).numbers.map(totalOf);
  const alive = FISH * Math.exp(-mortality * MONTHS);
  const shareAway = (out / (out + back)) * (1 - Math.exp(-(out + back) * MONTHS));
  return checksOf('two zones', {
    'zone 1': [first, alive * (1 - shareAway), ROUNDING * FISH],
    'zone 2': [second, alive * shareAway, ROUNDING * FISH],
  });
}

/** Returns = releases x reporting x (F/Z) (1 - exp(-Z t)). */
export function tagChecks(solver: Solver): Check[] {
  const [fishing, mortality, reporting] = [0.02, 0.05, 0.8];
  const { fishMonths } = solver.solve(release(1, mortality));
  const exact = FISH * reporting * (fishing / mortality) * (1 - Math.exp(-mortality * MONTHS));
  return checksOf('tags', { returns: [reporting * fishing * fishMonths, exact, ROUNDING * FISH] });
}
