// `weights` and `labels`, which each give one entry for every value of a varied setting.
import { settingError } from '../settings/input-error.js';
import { suggest } from '../settings/suggest.js';

export type ByAxis<Value> = Readonly<Record<string, readonly Value[]>>;

export function checkByAxis(key: string, entries: ByAxis<unknown>, vary: ByAxis<unknown>): void {
  for (const [axis, values] of Object.entries(entries)) {
    if (!Object.hasOwn(vary, axis))
      throw settingError([key, axis], `is not varied. ${suggest(axis, Object.keys(vary))}`);
    if (values.length !== vary[axis].length) {
      throw settingError(
        [key, axis],
        `expected ${vary[axis].length} ${key}, one for each value under vary, got ${values.length}`,
      );
    }
  }
}

/** Each cell's weight, in the grid's order: the product of the weights of its values. An axis without any has 1s. */
export function cellWeights(weights: ByAxis<number>, vary: ByAxis<unknown>): number[] {
  checkByAxis('weights', weights, vary);
  const idle = Object.keys(weights).find((axis) => !weights[axis].some((weight) => weight > 0));
  if (idle !== undefined) throw settingError(['weights', idle], 'at least one weight must be above zero');
  return Object.entries(vary).reduce(
    (heads, [axis, values]) =>
      heads.flatMap((head) =>
        values.map((_, at) => head * (Object.hasOwn(weights, axis) ? weights[axis][at] : 1)),
      ),
    [1],
  );
}
