import { settingError } from '../settings/input-error.js';
import { suggest } from '../settings/suggest.js';

type ByAxis<Value> = Readonly<Record<string, readonly Value[]>>;

/** Each cell's weight, in the grid's order: the product of the weights of its values. An axis without any has 1s. */
export function cellWeights(weights: ByAxis<number>, vary: ByAxis<unknown>): number[] {
  for (const [axis, values] of Object.entries(weights)) {
    if (!Object.hasOwn(vary, axis))
      throw settingError(['weights', axis], `is not varied. ${suggest(axis, Object.keys(vary))}`);
    if (values.length !== vary[axis].length) {
      throw settingError(
        ['weights', axis],
        `expected ${vary[axis].length} weights, one for each value under vary, got ${values.length}`,
      );
    }
    if (!values.some((weight) => weight > 0))
      throw settingError(['weights', axis], 'at least one weight must be above zero');
  }
  return Object.entries(vary).reduce(
    (heads, [axis, values]) =>
      heads.flatMap((head) =>
        values.map((_, at) => head * (Object.hasOwn(weights, axis) ? weights[axis][at] : 1)),
      ),
    [1],
  );
}
