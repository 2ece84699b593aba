import { range, sum } from 'd3-array';
import type { StockBiology } from '../data/known-biology.js';

/** From a list over the stock's ages to one over a model's. */
export type Fold = (byAge: readonly number[], weights?: readonly number[]) => number[];

/**
 * A younger plus group takes the mean of its ages, weighted by their unfished numbers times any `weights`.
 * Ages beyond the stock's repeat its last.
 */
export function foldAges(
  stock: Pick<StockBiology, 'ages' | 'naturalMortality' | 'plusGroup'>,
  [first, last]: readonly [number, number],
  plusGroup: boolean,
): Fold {
  const { ages, naturalMortality } = stock;
  const oldest = ages.length - 1;
  const [from, to] = [first - ages[0], last - ages[0]];
  if (!plusGroup || to >= oldest)
    return (byAge) => range(from, to + 1).map((age) => byAge[Math.min(age, oldest)]);
  const alive = ages.map((_, age) => (age < to ? 0 : Math.exp(-sum(naturalMortality.slice(to, age)))));
  if (stock.plusGroup) alive[oldest] /= -Math.expm1(-naturalMortality[oldest]);
  return (byAge, weights) => {
    const weightOf = (age: number): number => alive[age] * (weights?.[age] ?? 1);
    const mean = sum(byAge, (value, age) => value * weightOf(age)) / sum(byAge, (_, age) => weightOf(age));
    return [...byAge.slice(from, to), mean];
  };
}
