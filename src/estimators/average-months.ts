import type { IndexRecord } from '../data/data-set.js';
import { cholesky, solveLower, solveUpper } from '../numerics/cholesky.js';

export type MonthlyRecord = IndexRecord & { readonly month: number };

const MONTHS = 12;
/** Month effects are known only up to a constant. This picks the ones that sum to zero. */
const RIDGE = 1e-9;

/**
 * Each year's value from a least-squares fit of ln I = year effect + month effect: the geometric mean of its
 * months once the seasonal pattern is taken out, so that a year gains nothing by missing a poor month.
 */
export function averageMonths(years: readonly (readonly MonthlyRecord[])[]): number[] {
  const effects = monthEffects(years);
  return years.map((records) =>
    Math.exp(meanOf(records, ({ value, month }) => Math.log(value) - effects[month - 1])),
  );
}

/** Whether shared months link every year to every other. If not, season and trend cannot be told apart. */
export function monthsLinkYears(years: readonly (readonly MonthlyRecord[])[]): boolean {
  const linked = new Set(years[0].map(({ month }) => month));
  const isLinked = (records: readonly MonthlyRecord[]): boolean =>
    records.some(({ month }) => linked.has(month));
  for (let known = 0; known < linked.size;) {
    known = linked.size;
    for (const records of years.filter(isLinked)) for (const { month } of records) linked.add(month);
  }
  return years.every(isLinked);
}

/** Solves the normal equations that remain when the year effects are eliminated. */
function monthEffects(years: readonly (readonly MonthlyRecord[])[]): Float64Array {
  const matrix = new Float64Array(MONTHS * MONTHS);
  const effects = new Float64Array(MONTHS);
  for (let month = 0; month < MONTHS; month++) matrix[month * MONTHS + month] = RIDGE;
  for (const records of years) {
    const mean = meanOf(records, ({ value }) => Math.log(value));
    for (const { month, value } of records) {
      const row = month - 1;
      effects[row] += Math.log(value) - mean;
      matrix[row * MONTHS + row] += 1;
      for (const other of records) matrix[row * MONTHS + other.month - 1] -= 1 / records.length;
    }
  }
  const factor = cholesky(matrix, MONTHS);
  if (factor === undefined) throw new Error('The month effects have no solution.');
  solveLower(factor, effects);
  solveUpper(factor, effects);
  return effects;
}

function meanOf(records: readonly MonthlyRecord[], valueOf: (record: MonthlyRecord) => number): number {
  return records.reduce((total, record) => total + valueOf(record), 0) / records.length;
}
