import { atCentres } from '../transport/length-grid.js';
import type { Operator } from '../transport/scheme.js';
import { type Check, checksOf, ROUNDING } from './check.js';
import { l1Distance, momentsOf, totalOf } from './distribution.js';
import type { Solver } from './solver.js';
import { BETA, DELTA, gridOf, LINF } from './test-stock.js';

const MORTALITY = 0.045;
/** By then the empty start has faded to exp(-Z t) = 1e-14. */
const MONTHS = 720;

/** One recruit a month, constant Z and no dispersion: n(l) = (R/beta) (1 - l/Linf)^(Z/delta - 1). */
export function steadyStateChecks(solver: Solver, width = 0.5): Check[] {
  const [grid, step] = [gridOf(width), width / 2];
  const [numbers] = solver.solve({
    grid,
    step,
    months: MONTHS,
    start: [new Float64Array(grid.cells)],
    mortality: new Float64Array(grid.cells).fill(MORTALITY),
    recruitment: 1,
  }).numbers;
  const total = totalOf(numbers);
  const shares = numbers.map((number) => number / total);
  const shareAbove = (length: number): number => Math.max(0, 1 - length / LINF) ** (MORTALITY / DELTA);
  const exactShares = atCentres(
    grid,
    (centre) => shareAbove(centre - width / 2) - shareAbove(centre + width / 2),
  );
  const exactMean = (LINF * DELTA) / (DELTA + MORTALITY);
  const { order, splitting } = solver.scheme;
  // The small quantities are a step's deaths, and a step's growth (which exceeds dl) beside the mean length.
  const inShape = ((BETA * step) / exactMean) ** order;
  const exactSplit = splitTotal(splitting, step);
  return checksOf('steady state', {
    total: [total, 1 / MORTALITY, (MORTALITY * step) ** order / MORTALITY],
    'split total': [total, exactSplit, ROUNDING * exactSplit],
    mean: [momentsOf(grid, numbers).mean, exactMean, inShape * exactMean],
    L1: [l1Distance(shares, exactShares), 0, inShape],
  });
}

/** Recruits enter with growth and meet only the deaths that follow it. For Lie this is R dt/(exp(Z dt) - 1). */
function splitTotal(splitting: readonly Operator[], step: number): number {
  const turnsOf = (operator: Operator): number[] =>
    splitting.flatMap((other, turn) => (other === operator ? [turn] : []));
  const [entries, deaths] = [turnsOf('growth'), turnsOf('deaths')];
  const surviving = Float64Array.from(entries, (entry) =>
    Math.exp((-MORTALITY * step * deaths.filter((turn) => turn > entry).length) / deaths.length),
  );
  return (step * totalOf(surviving)) / entries.length / -Math.expm1(-MORTALITY * step);
}
