import { sum } from 'd3-array';
import type { ManagementStatistic } from './management-statistics.js';
import { quantile, type Summary, summary } from './monte-carlo.js';
import {
  pooledQuantiles,
  presentValues,
  replicatesWithValues,
  type WeightedValues,
} from './pooled-quantiles.js';

/** One statistic's values for one procedure and window, fetched a column at a time. */
export interface Sample {
  /** The years of the window for `worst-year`, and otherwise 1. */
  readonly width: number;
  /** For each cell of the pool, which may be of one. Weights are above zero. */
  readonly column: (position: number) => readonly WeightedValues[];
}

/**
 * A summary with each replicate's contribution to its error, over all cells. Cells and procedures share their
 * random streams, so replicates are the only independent units, and any variance is a sum over them.
 */
export interface Linearised extends Summary {
  readonly influence: Float64Array;
}

export function acrossReplicates({ across }: ManagementStatistic, sample: Sample): Linearised {
  if (across === 'mean') return pooledMean(sample.column(0));
  return across === 'worst-year' ? worstYear(sample) : pooledQuantile(sample.column(0), across.quantile);
}

/** The first less the second. Both must rest on the same replicates of each cell. */
export function difference(first: Linearised, second: Linearised): Summary {
  const { n } = first;
  if (first.estimate === null || second.estimate === null) return summary(NaN, NaN, n);
  const influence = first.influence.map((value, i) => value - second.influence[i]);
  const mcse = first.mcse === null || second.mcse === null ? NaN : standardError(influence, n);
  return summary(first.estimate - second.estimate, mcse, n);
}

/** The sample without the replicates that the other lacks. */
export function pairedWith(sample: Sample, other: Sample): Sample {
  return {
    width: sample.width,
    column: (position) => {
      const partners = other.column(position);
      return sample.column(position).map(({ weight, values }, cell) => ({
        weight,
        values: values.map((value, i) => (Number.isNaN(partners[cell].values[i]) ? NaN : value)),
      }));
    },
  };
}

function rootSumOfSquares(influence: Float64Array): number {
  let squares = 0;
  for (let i = 0; i < influence.length; i++) squares += influence[i] * influence[i];
  return Math.sqrt(squares);
}

/** For a plain mean this is sd / sqrt(n). */
function standardError(influence: Float64Array, n: number): number {
  return rootSumOfSquares(influence) * Math.sqrt(n / (n - 1));
}

/** The weighted mean of the cells' means, so that a cell keeps its weight however many values it lacks. */
function pooledMean(cells: readonly WeightedValues[]): Linearised {
  const totalWeight = sum(cells, ({ weight }) => weight);
  const influence = new Float64Array(cells[0].values.length);
  let [weighted, fewest] = [0, Infinity];
  for (const { weight, values } of cells) {
    const present = presentValues(values);
    // Summing about the first value makes the mean of equal values exact, and its error zero.
    const mean =
      present[0] + present.reduce((total, value) => total + (value - present[0]), 0) / present.length;
    const share = weight / totalWeight / present.length;
    for (let i = 0; i < values.length; i++)
      if (!Number.isNaN(values[i])) influence[i] += share * (values[i] - mean);
    weighted += weight * mean;
    fewest = Math.min(fewest, present.length);
  }
  const n = replicatesWithValues(cells);
  return { ...summary(weighted / totalWeight, fewest > 1 ? standardError(influence, n) : NaN, n), influence };
}

/** The first year of the largest chance. In one cell its error is the binomial, sqrt(p (1 - p) / n). */
function worstYear({ width, column }: Sample): Linearised {
  let worst = pooledMean(column(0));
  for (let position = 1; position < width; position++) {
    const year = pooledMean(column(position));
    if ((year.estimate ?? 0) > (worst.estimate ?? Infinity)) worst = year;
  }
  return { ...worst, mcse: worst.mcse === null ? null : rootSumOfSquares(worst.influence) };
}

/**
 * The error of a quantile is that of the share of values below it, times the slope of the quantile function
 * (Woodruff's method). In one cell that is half the distance between the order statistics n p +- sqrt(n p (1 - p)).
 */
function pooledQuantile(cells: readonly WeightedValues[], p: number): Linearised {
  const at = pooledQuantiles(cells);
  if (!at) return pooledMean(cells);
  const own = cells.map(({ values }) => quantile(presentValues(values), p));
  const estimate = cells.length === 1 ? (own[0].estimate ?? NaN) : at(p);
  const below = pooledMean(
    cells.map(({ weight, values }) => ({
      weight,
      values: values.map((value) => (Number.isNaN(value) ? NaN : Number(value <= estimate))),
    })),
  );
  const spread = rootSumOfSquares(below.influence);
  const halfDistance = (at(Math.min(p + spread, 1)) - at(Math.max(p - spread, 0))) / 2;
  const tooFew = own.some(({ mcse }) => mcse === null);
  const mcse = tooFew ? NaN : cells.length === 1 ? (own[0].mcse ?? NaN) : halfDistance;
  const slope = spread > 0 ? mcse / spread : 0;
  return { ...summary(estimate, mcse, below.n), influence: below.influence.map((value) => -slope * value) };
}
