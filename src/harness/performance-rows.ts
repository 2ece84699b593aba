import { ascending, range, sum } from 'd3-array';
import {
  acrossReplicates,
  difference,
  type Linearised,
  pairedWith,
  type Sample,
} from '../statistics/across-replicates.js';
import {
  MANAGEMENT_STATISTICS,
  type ManagementStatistic,
  type Window,
} from '../statistics/management-statistics.js';
import type { Summary } from '../statistics/monte-carlo.js';
import { sampleWidth } from '../statistics/replicate-sample.js';
import { type Pool, sharedBy } from './cell-loops.js';
import type { DifferenceRow, ManagementResults, PerformanceRow, Scenario } from './management-results.js';

/** A procedure's statistic, with what is needed to pair it with another's. */
interface Scored {
  readonly sample: Sample;
  readonly result: Linearised;
  readonly isComplete: boolean;
}

/** Every statistic of every procedure and pair, sorted by procedure, baseline, statistic and window. */
export function performanceRows(
  scenario: Scenario,
  pool: Pool,
): Pick<ManagementResults, 'performance' | 'differences'> {
  const procedures = sharedBy(pool, (loops) => loops.procedures);
  const windows = sharedBy(pool, (loops) => loops.windows).sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const failed = procedures.map((procedure) => pool.map(({ loops }) => loops.failed(procedure)));
  const eitherFailed = failed.map((own) =>
    failed.map((other) => sum(own, (flags, cell) => sum(flags, (flag, i) => flag || other[cell][i]))),
  );
  const performance: PerformanceRow[] = [];
  const differences: DifferenceRow[] = [];
  for (const statistic of MANAGEMENT_STATISTICS.toSorted((a, b) => ascending(a.name, b.name))) {
    for (const window of windows) {
      const common = { scenario, statistic: statistic.name, yearFrom: window[0], yearTo: window[1] };
      const scores = procedures.map((procedure) => score(pool, procedure, statistic, window));
      procedures.forEach((procedure, i) => {
        const { estimate, mcse, n } = scores[i].result;
        performance.push({ ...common, procedure, estimate, mcse, n, nFailed: eitherFailed[i][i] });
        for (const j of range(i + 1, procedures.length)) {
          const paired = pairedDifference(statistic, scores[i], scores[j]);
          differences.push({
            ...common,
            procedure,
            baseline: procedures[j],
            ...paired,
            nFailed: eitherFailed[i][j],
          });
        }
      });
    }
  }
  return {
    performance: performance.sort((a, b) => ascending(a.procedure, b.procedure)),
    differences: differences.sort(
      (a, b) => ascending(a.procedure, b.procedure) || ascending(a.baseline, b.baseline),
    ),
  };
}

export function score(pool: Pool, procedure: string, statistic: ManagementStatistic, window: Window): Scored {
  const sample: Sample = {
    width: sampleWidth(statistic, window),
    column: (position) =>
      pool.map(({ weight, loops }) => ({
        weight,
        values: loops.sample(procedure, statistic, window, position),
      })),
  };
  const isComplete = range(sample.width).every((position) =>
    sample.column(position).every(({ values }) => !values.some(Number.isNaN)),
  );
  return { sample, result: acrossReplicates(statistic, sample), isComplete };
}

/** Over the replicates in which both have a value. */
function pairedDifference(statistic: ManagementStatistic, first: Scored, second: Scored): Summary {
  const beside = (own: Scored, other: Scored): Linearised =>
    other.isComplete ? own.result : acrossReplicates(statistic, pairedWith(own.sample, other.sample));
  return difference(beside(first, second), beside(second, first));
}
