import { atCentres, shareAbove } from '../transport/length-grid.js';
import type { Problem } from './solver.js';
import { gridOf } from './test-stock.js';

/**
 * Starts that smooth solutions would never try a limiter with: spikes, blocks and steep ramps, on both sides of
 * Linf. The first problem has growth alone, so that nothing can fill in a negative density.
 */
export function roughProblems(): Problem[] {
  const grid = gridOf(2);
  const pattern = (...values: number[]): Float64Array =>
    new Float64Array(grid.cells).map((_, cell) => values[cell % values.length]);
  const start = [pattern(0, 1, 0, 0, 0, 0, 0), pattern(0, 0, 0, 0, 1, 1, 1), pattern(0, 0, 0, 0.01, 1, 0.01)];
  const growthAlone = { grid, step: 1, months: 24, start };
  return [
    growthAlone,
    {
      ...growthAlone,
      dispersion: { perGrowth: 0.5, constant: 0.5 },
      routes: [
        { from: 0, to: 1, byCell: atCentres(grid, (length) => length / 100) },
        { from: 1, to: 0, byCell: pattern(0.1) },
        { from: 1, to: 2, byCell: shareAbove(grid, 100) },
      ],
      mortality: shareAbove(grid, 30).map((share) => 0.3 * share),
      recruitment: 5,
    },
  ];
}
