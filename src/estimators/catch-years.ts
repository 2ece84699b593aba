// The two ends of a catch series, for the estimators that step by years.
import { extent, group, max, range } from 'd3-array';
import type { CatchRecord, Occasion } from '../data/data-set.js';
import { abridged, quote } from '../settings/short-text.js';

/** A month is usual for a fleet if it has a row in each of this many neighbouring years. */
const NEIGHBOURS = 3;

export const MISSING_CATCH_ADVICE =
  'Every catch is needed: write 0 only if there was none, and remove a year whose catch is not yet known.';

/** Drops a last year that has no known catch, if an index at its start is what it is there for. */
export function withoutUnknownLastYear(
  records: readonly CatchRecord[],
  hasIndexAtStart: (year: number) => boolean,
  notices: string[],
): readonly CatchRecord[] {
  if (records.every((record) => record.catch !== null)) return records;
  const last = max(records, ({ year }) => year) ?? NaN;
  if (records.some((record) => record.year === last && record.catch !== null) || !hasIndexAtStart(last))
    return records;
  notices.push(`The catch of ${last} is unknown, so only the index at the start of that year is fitted.`);
  return records.filter(({ year }) => year < last);
}

/** Tells of a first or last year that lacks some of a fleet's usual months, and so sums to too little. */
export function notePartialYears(
  records: readonly (Occasion & { readonly fleet: string })[],
  notices: string[],
): void {
  const monthly = records.filter(({ month }) => month !== undefined);
  const [first = 0, last = 0] = extent(records, ({ year }) => year);
  const ends = [
    { year: first, neighbours: range(first + 1, Math.min(last, first + NEIGHBOURS + 1)) },
    { year: last, neighbours: range(Math.max(first + 1, last - NEIGHBOURS), last) },
  ];
  const byFleet = group(
    monthly,
    ({ fleet, zone }) => `fleet ${quote(fleet)}${zone === undefined ? '' : ` in zone ${quote(zone)}`}`,
    ({ year }) => year,
    ({ month }) => month,
  );
  for (const [fleet, byYear] of byFleet) {
    for (const { year, neighbours } of ends) {
      const own = byYear.get(year);
      const others = (neighbours.length > 0 ? neighbours : [first + last - year]).flatMap(
        (other) => byYear.get(other) ?? [],
      );
      if (!own || others.length === 0) continue;
      const lacking = range(1, 13).filter(
        (month) => !own.has(month) && others.every((all) => all.has(month)),
      );
      if (lacking.length === 0) continue;
      notices.push(
        `The catch of ${fleet} in ${year} looks incomplete: it lacks month ${abridged(lacking, 12)}, ` +
          'yet is taken as the whole year. Complete or remove that year, or write 0 for those months.',
      );
    }
  }
}
