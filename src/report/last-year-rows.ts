import { group, max } from 'd3-array';
import type { BiasRow } from '../statistics/bias-row.js';
import { quantityLabel } from './labels.js';

/** Drops all but the last year of each series, which may differ by cell and estimator. */
export function lastYearRows(bias: readonly BiasRow[]): BiasRow[] {
  const series = group(bias, (row) => `${row.scenario}\0${row.estimator}\0${row.quantity}`);
  return [...series.values()].flatMap((rows) => {
    const lastYear = max(rows, (row) => row.year) ?? null;
    return rows.filter((row) => row.year === lastYear);
  });
}

/** Names the year only if all of the quantity's rows share it. */
export function lastYearLabel(quantity: string, rows: readonly BiasRow[]): string {
  const years = [...new Set(rows.filter((row) => row.quantity === quantity).map((row) => row.year))];
  if (years.length > 1) return `${quantityLabel(quantity)}, last year`;
  return years[0] === null ? quantityLabel(quantity) : `${quantityLabel(quantity)} in ${years[0]}`;
}
