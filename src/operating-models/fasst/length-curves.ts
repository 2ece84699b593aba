import { curveOf, type CurveSettings } from '../../biology/curve.js';
import { settingError } from '../../settings/input-error.js';
import { atCentres, type LengthGrid, shareAbove } from '../../transport/length-grid.js';

/** A constant or a curve, by cell. A knife edge gives the cell that it cuts the share above the cut. */
export function byCell(settings: number | CurveSettings, grid: LengthGrid): Float64Array {
  if (typeof settings === 'number') return new Float64Array(grid.cells).fill(settings);
  const curve = Array.isArray(settings) ? undefined : curveOf(settings, []);
  if (curve?.by !== 'length')
    throw settingError([], 'expected a curve over length, since no rate of this model goes by age');
  const edge = !Array.isArray(settings) && settings.type === 'knife-edge' ? settings.length : undefined;
  return edge === undefined ? atCentres(grid, curve.at) : shareAbove(grid, edge);
}

export function sharesByCell(settings: number | CurveSettings, grid: LengthGrid): Float64Array {
  const shares = byCell(settings, grid);
  if (shares.some((share) => share > 1)) throw settingError([], 'expected shares of at most 1');
  return shares;
}

/** Refuses a curve that is next to nothing at every length that fish can be expected to reach. */
export function checkSome(
  values: Float64Array,
  { from, width }: LengthGrid,
  longest: number,
  reason: string,
): Float64Array {
  if (values.some((value, cell) => value > 1e-6 && from + cell * width < longest)) return values;
  throw settingError([], reason);
}

export function product(left: Float64Array, right: Float64Array | undefined): Float64Array {
  return right ? left.map((value, index) => value * right[index]) : left;
}
