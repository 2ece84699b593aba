import type { ClosedLoop } from '../management/projection.js';
import { acrossReplicates } from './across-replicates.js';
import { managementStatistic, type Window } from './management-statistics.js';
import type { Summary } from './monte-carlo.js';
import { periodOf, sampleValues } from './replicate-sample.js';

export interface PerformanceQuery {
  readonly statistic: string;
  readonly procedure: string;
  /** Any span of closed-loop years, whether or not the scenario lists it. */
  readonly window: Window;
}

/** All that one statistic needs from one replicate. It is small, and can be sent from a worker. */
export interface ReplicateSample {
  readonly failed: boolean;
  /** NaN marks one that is missing. */
  readonly values: readonly number[];
}

export interface Performance extends Summary {
  /** Projections that failed, over all the cells pooled. */
  readonly nFailed: number;
}

export function replicateSample(loop: ClosedLoop, query: PerformanceQuery): ReplicateSample {
  const { statistic, procedure, window } = query;
  const projection = loop.projections.find((candidate) => candidate.procedure === procedure);
  if (!projection) throw new RangeError(`There is no procedure "${procedure}".`);
  const period = periodOf(loop, projection, window);
  return { failed: !period, values: sampleValues(managementStatistic(statistic), window, period) };
}

/**
 * A statistic as performance.csv would give it. Each cell lists the same replicates in the same order. Cells are
 * pooled by their weights, which default to 1, and one of weight 0 is left out.
 */
export function performanceOfSamples(
  statistic: string,
  cells: readonly (readonly ReplicateSample[])[],
  weights: readonly number[] = cells.map(() => 1),
): Performance {
  const pool = cells
    .map((samples, i) => ({ samples, weight: weights[i] }))
    .filter(({ weight }) => weight > 0);
  const replicates = pool.at(0)?.samples.length ?? 0;
  if (
    weights.length !== cells.length ||
    replicates === 0 ||
    pool.some(({ samples }) => samples.length !== replicates)
  )
    throw new RangeError('Expected a weight for each cell, one above zero, and the same replicates in each.');
  const { estimate, mcse, n } = acrossReplicates(managementStatistic(statistic), {
    width: pool[0].samples[0].values.length,
    column: (position) =>
      pool.map(({ weight, samples }) => ({
        weight,
        values: Float64Array.from(samples, ({ values }) => values[position]),
      })),
  });
  const nFailed = pool.flatMap(({ samples }) => samples.filter(({ failed }) => failed)).length;
  return { estimate, mcse, n, nFailed };
}

/** As `performanceOfSamples`, from each cell's closed loops. */
export function performanceOf(
  query: PerformanceQuery,
  cells: readonly (readonly ClosedLoop[])[],
  weights?: readonly number[],
): Performance {
  const samples = cells.map((loops) => loops.map((loop) => replicateSample(loop, query)));
  return performanceOfSamples(query.statistic, samples, weights);
}
