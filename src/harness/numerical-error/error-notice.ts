import type { EquilibriumPoint } from '../../biology/equilibrium.js';
import type { Stock } from '../../operating-models/operating-model.js';
import { pastHistory } from '../../operating-models/past-history.js';
import { findDistributions } from '../../settings/distributions.js';
import { messageOf } from '../../settings/input-error.js';
import type { Tree } from '../../settings/tree.js';
import { SECOND_ORDER } from '../../transport/scheme.js';
import { richardsonLimit } from '../../verification/richardson.js';
import { changedStock, stockOf, stockSettings, underScheme } from './stock-alone.js';

const TOLERANCE = 0.02;
const POINTS = { SSBMSY: 'ssb', MSY: 'yield' } as const;

/** A quick estimate: MSY, solved again with cells and steps of half the size. `own` is the cell's stock. */
export function numericalErrorNotices(cell: Tree, own: Stock, seed: number): string[] {
  if (!own.resolution) return [];
  const settings = stockSettings(cell);
  const msyOf = (stock: Stock, near?: number): EquilibriumPoint =>
    stock.resolution?.msy?.(near) ?? pastHistory(stock, seed).truth().reference.msy;
  const valuesOf = (point: EquilibriumPoint): number[] => Object.values(POINTS).map((key) => point[key]);
  let errors: number[];
  try {
    // Without draws, its MSY is known already.
    const stock = findDistributions(settings).length > 0 ? stockOf(settings) : own;
    const { resolution = own.resolution } = stock;
    const msy = msyOf(stock);
    // A fault in the stock's own scheme may not shrink with the grid.
    const trusted = underScheme(settings, SECOND_ORDER, resolution);
    const finer = msyOf(stockOf(changedStock(trusted, resolution.finer(2, 2))), msy.effort);
    // At second order the finer solution still holds a quarter of the error.
    const isTrusted =
      resolution.stepsPerMonth === undefined || resolution.scheme === Object.values(SECOND_ORDER).join('/');
    const limits = isTrusted ? richardsonLimit([msy, finer].map(valuesOf), 2) : valuesOf(finer);
    errors = valuesOf(msy).map((value, at) => value / limits[at] - 1);
  } catch (error) {
    return [
      `The stock's numerical error is unknown, since it cannot be solved on a finer grid: ${messageOf(error)}`,
    ];
  }
  if (errors.every((error) => Math.abs(error) <= TOLERANCE)) return [];
  const amounts = Object.keys(POINTS).map(
    (name, at) => `${name} ${errors[at] > 0 ? '+' : ''}${(100 * errors[at]).toFixed(1)}%`,
  );
  return [
    `The stock's numerical error is about ${amounts.join(', ')}. ` +
      '`seatrial verify --study` says which setting brings it under 1%.',
  ];
}
