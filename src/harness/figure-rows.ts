import { range } from 'd3-array';
import { pooledQuantiles, replicatesWithValues } from '../statistics/pooled-quantiles.js';
import { type CellLoops, HISTORY, type Pool, sharedBy } from './cell-loops.js';
import { DRAWN_QUANTITIES } from './loop-record.js';
import type { BandRow, PointRow, Scenario } from './management-results.js';

const EXAMPLE_REPLICATES = 3;
const KOBE_REPLICATES = 100;

/** Yearly quantiles over all replicates, sorted by procedure, year and quantity. */
export function bandRows(scenario: Scenario, pool: Pool): BandRow[] {
  return [HISTORY, ...sharedBy(pool, (loops) => loops.procedures)].flatMap((procedure) =>
    sharedBy(pool, (loops) => loops.years(procedure)).flatMap((year) => {
      const yearly = pool.map(({ loops }) => loops.yearly(procedure, year));
      return DRAWN_QUANTITIES.toSorted().flatMap((quantity) => {
        const position = DRAWN_QUANTITIES.indexOf(quantity);
        const cells = pool.map(({ weight }, cell) => ({ weight, values: yearly[cell][position] }));
        const at = pooledQuantiles(cells);
        if (!at) return [];
        const [q05, q25, q50, q75, q95] = [0.05, 0.25, 0.5, 0.75, 0.95].map(at);
        return {
          scenario,
          procedure,
          year,
          quantity,
          q05,
          q25,
          q50,
          q75,
          q95,
          n: replicatesWithValues(cells),
        };
      });
    }),
  );
}

/** Every year of the first few replicates. */
export function exampleRows(scenario: number, loops: CellLoops): PointRow[] {
  return [HISTORY, ...loops.procedures]
    .flatMap((procedure) =>
      loops
        .years(procedure)
        .flatMap((year) => pointRows(scenario, loops, procedure, year, EXAMPLE_REPLICATES)),
    )
    .sort((a, b) => a.replicate - b.replicate);
}

/** The last year of the first replicates. */
export function kobeRows(scenario: number, loops: CellLoops): PointRow[] {
  return loops.procedures
    .flatMap((procedure) =>
      loops
        .years(procedure)
        .slice(-1)
        .flatMap((year) => pointRows(scenario, loops, procedure, year, KOBE_REPLICATES)),
    )
    .sort((a, b) => a.replicate - b.replicate);
}

function pointRows(
  scenario: number,
  loops: CellLoops,
  procedure: string,
  year: number,
  most: number,
): PointRow[] {
  const [ssb, f, catches] = loops.yearly(procedure, year);
  return range(Math.min(most, catches.length))
    .filter((i) => !Number.isNaN(ssb[i] + f[i] + catches[i]))
    .map((i) => ({
      scenario,
      replicate: i + 1,
      procedure,
      year,
      ssbSsbmsy: ssb[i],
      fFmsy: f[i],
      catch: catches[i],
    }));
}
