import type { BiasRow } from '../../statistics/bias-row.js';
import type { Spread } from '../panels/marks.js';

/** A statistic in per cent, with the ends of its Monte Carlo error bar. */
export interface Point extends Spread {
  readonly scenario: number;
  /** The estimator. */
  readonly name: string;
  readonly quantity: string;
  readonly year: number | null;
  readonly hasError: boolean;
}

/** Bars reach two MCSEs each way. A row with no estimate has no point. */
export function pointsOf(rows: readonly BiasRow[], statistic: string): Point[] {
  return rows.flatMap((row) => {
    if (row.statistic !== statistic || row.estimate === null) return [];
    const { scenario, estimator: name, quantity, year } = row;
    const value = 100 * row.estimate;
    const reach = 2 * 100 * (row.mcse ?? 0);
    // A positive estimate cannot be more than 100% too low.
    const low = Math.max(value - reach, value >= -100 ? -100 : -Infinity);
    return { scenario, name, quantity, year, value, low, high: value + reach, hasError: row.mcse !== null };
  });
}
