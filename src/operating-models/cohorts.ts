import { range, sum } from 'd3-array';
import type { KnownSeason } from '../data/known-biology.js';

/** How many of the youngest ages are followed by month. A season of twelve months reaches no further. */
export const YOUNG_AGES = 3;

/** A value for each month (from 0) and young age (from the first). */
export type ByMonthAndAge = (month: number, age: number) => number;

/** Beyond the last of a stock's ages, a cohort stays in that age. */
export function tabulate(value: ByMonthAndAge, ages: number): Float64Array {
  const table = new Float64Array(12 * YOUNG_AGES);
  for (let month = 0; month < 12; month++) {
    for (let age = 0; age < YOUNG_AGES; age++)
      table[month * YOUNG_AGES + age] = value(month, Math.min(age, ages - 1));
  }
  return table;
}

/** The twelve months of the youngest cohort that has fish at the start of a calendar month. */
export function seasonOf(
  numbers: Float64Array,
  firstMonth: number,
): { readonly yearsOn: number; readonly cell: number }[] {
  const youngest = numbers[(firstMonth - 1) * YOUNG_AGES] > 0 ? 0 : 1;
  return range(firstMonth - 1, firstMonth + 11).map((month) => {
    const yearsOn = Math.floor(month / 12);
    return { yearsOn, cell: (month % 12) * YOUNG_AGES + youngest + yearsOn };
  });
}

/** From the unfished stock's tables of numbers, mass in the catch and natural mortality within each month. */
export function knownSeason(
  numbers: Float64Array,
  catchMass: Float64Array,
  mortality: Float64Array,
): (firstMonth: number) => KnownSeason {
  return (firstMonth) => {
    const season = seasonOf(numbers, firstMonth);
    return {
      meanMass: season.map(({ cell }) => catchMass[cell]),
      naturalMortality: sum(season, ({ cell }) => mortality[cell]),
    };
  };
}

export function quietestMonth(
  fleets: readonly { readonly share: number; readonly monthShares: readonly number[] }[],
): number | undefined {
  const efforts = range(12).map((month) =>
    sum(fleets, ({ share, monthShares }) => share * monthShares[month]),
  );
  const least = Math.min(...efforts);
  return least < (1 - 1e-9) * Math.max(...efforts) ? 1 + efforts.indexOf(least) : undefined;
}
