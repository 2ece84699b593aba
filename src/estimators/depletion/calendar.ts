// A step is a month's place in its season, from 0. The equations' month m is step + 1.

export const MONTHS = 12;
const NAMES = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

/** The first and last step, both included. */
export type Steps = readonly [first: number, last: number];

export interface Dated {
  readonly year: number;
  readonly month: number;
}

export function isDated<Row extends { readonly month?: number }>(row: Row): row is Row & { month: number } {
  return row.month !== undefined;
}

export function monthName(month: number): string {
  return NAMES[month - 1];
}

export function stepOf(month: number, firstMonth: number): number {
  return (month - firstMonth + MONTHS) % MONTHS;
}

export function monthAt(step: number, firstMonth: number): number {
  return ((firstMonth - 1 + step) % MONTHS) + 1;
}

/** The year in which a month's season starts. */
export function seasonOf({ year, month }: Dated, firstMonth: number): number {
  return month < firstMonth ? year - 1 : year;
}

export function dateOf(season: number, step: number, firstMonth: number): Dated {
  return { year: firstMonth + step > MONTHS ? season + 1 : season, month: monthAt(step, firstMonth) };
}

/** Months since the start of year 0. */
export function timeOf({ year, month }: Dated): number {
  return MONTHS * year + month - 1;
}

export function describeDate({ year, month }: Dated): string {
  return `${monthName(month)} ${year}`;
}

export function describeSeasons(years: readonly number[]): string {
  return `${years.length === 1 ? 'season' : 'seasons'} ${years.join(', ')}`;
}
