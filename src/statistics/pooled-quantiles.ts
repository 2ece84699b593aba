import { bisectLeft, bisectRight, sum } from 'd3-array';

/** A cell's value in each replicate, in order. NaN marks one that is missing. */
export interface WeightedValues {
  readonly weight: number;
  readonly values: Float64Array;
}

export function presentValues(values: Float64Array): Float64Array {
  const present = new Float64Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) present[count++] = values[i];
  return present.subarray(0, count);
}

/** Replicates with a value in any cell. */
export function replicatesWithValues(cells: readonly WeightedValues[]): number {
  let count = 0;
  for (let i = 0; i < cells[0].values.length; i++)
    if (cells.some(({ values }) => !Number.isNaN(values[i]))) count++;
  return count;
}

/**
 * The quantile function of a mixture of cells, or undefined if one of them has no value. Each value sits at the
 * middle of its share of the weight, the least at 0 and the greatest at 1. With equal shares that is R's type 7.
 */
export function pooledQuantiles(cells: readonly WeightedValues[]): ((p: number) => number) | undefined {
  const sorted = cells.map(({ values }) => presentValues(values).sort());
  if (sorted.some(({ length }) => length === 0)) return undefined;
  const all = sorted.length === 1 ? sorted[0] : merged(sorted);
  const weightUpTo = (value: number, bisect: typeof bisectLeft): number =>
    sum(sorted, (values, cell) => (cells[cell].weight * bisect(values, value)) / values.length);
  const positionOf = (rank: number): number => {
    const value = all[rank];
    const [first, end] = [bisectLeft(all, value), bisectRight(all, value)];
    const below = weightUpTo(value, bisectLeft);
    return below + ((weightUpTo(value, bisectRight) - below) * (rank - first + 0.5)) / (end - first);
  };
  const [least, greatest] = [positionOf(0), positionOf(all.length - 1)];
  return (p) => {
    const wanted = least + p * (greatest - least);
    let [low, high] = [0, all.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (positionOf(middle) <= wanted) low = middle;
      else high = middle;
    }
    if (all[low] === all[high]) return all[low];
    const from = positionOf(low);
    return all[low] + ((all[high] - all[low]) * (wanted - from)) / (positionOf(high) - from);
  };
}

function merged(lists: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(sum(lists, ({ length }) => length));
  let end = 0;
  for (const list of lists) {
    all.set(list, end);
    end += list.length;
  }
  return all.sort();
}
