import type { CatchRecord } from '../data/data-set.js';
import { InputError } from '../settings/input-error.js';
import { quote, quoted } from '../settings/short-text.js';
import { MISSING_CATCH_ADVICE, notePartialYears } from './catch-years.js';

export interface YearlyCatch {
  readonly firstYear: number;
  /** Mass in each year, in the catch's own unit, or in t if it mixes t and kg. */
  readonly catches: readonly number[];
}

/** The catch in mass, summed over fleets, zones and months. What it assumes or ignores goes to `notices`. */
export function yearlyCatch(records: readonly CatchRecord[], notices: string[]): YearlyCatch {
  if (records.length === 0) throw new InputError('catch: there are no catches; expected one for every year.');
  const mixed = mixesUnits(records);
  if (mixed) notices.push('The catch mixes t and kg, so masses are converted to t.');
  if (records.some(({ cv }) => cv !== undefined))
    notices.push("The catch's cv is not used: catches are taken as exact.");

  const firstYear = records.reduce((first, { year }) => Math.min(first, year), Infinity);
  const totals: (number | undefined)[] = [];
  const fleetYears = new Map<string, Set<number>>();
  for (const record of records) {
    if (record.catch === null) {
      throw new InputError(`catch: ${place(record)} is missing. ${MISSING_CATCH_ADVICE}`);
    }
    const mass = mixed && record.unit === 'kg' ? record.catch / 1000 : record.catch;
    totals[record.year - firstYear] = (totals[record.year - firstYear] ?? 0) + mass;
    const years = fleetYears.get(record.fleet);
    if (years) years.add(record.year);
    else fleetYears.set(record.fleet, new Set([record.year]));
  }

  const catches: number[] = [];
  for (const total of totals) {
    if (total === undefined) {
      const fleets = quoted([...fleetYears.keys()]);
      throw new InputError(
        `catch: ${firstYear + catches.length} has no catch for fleet ${fleets}. Every year from ${firstYear} to ` +
          `${firstYear + totals.length - 1} is needed; write 0 if there was none.`,
      );
    }
    catches.push(total);
  }
  if (!catches.some((total) => total > 0)) {
    throw new InputError('catch: every catch is 0, so nothing sets the scale of the stock.');
  }
  for (const [fleet, years] of fleetYears) {
    if (years.size < catches.length)
      notices.push(`Fleet ${quote(fleet)} has no row in some years; its catch there is taken as 0.`);
  }
  notePartialYears(records, notices);
  return { firstYear, catches };
}

/** Whether there are both t and kg. Refuses catches that cannot be added up as mass. */
function mixesUnits(records: readonly CatchRecord[]): boolean {
  const counted = records.find(({ unit }) => unit === 'numbers');
  if (counted) throw new InputError(`catch: ${place(counted)} is in numbers; expected mass, in t or kg.`);
  if (records.every(({ unit }) => unit === records[0].unit)) return false;
  const unstated = records.find(({ unit }) => unit === undefined);
  if (unstated)
    throw new InputError(`catch: ${place(unstated)} has no unit, though others do; expected t or kg.`);
  return true;
}

function place({ fleet, year, month, zone }: CatchRecord): string {
  const details =
    (month === undefined ? '' : `, month ${month}`) + (zone === undefined ? '' : `, zone ${quote(zone)}`);
  return `the catch of fleet ${quote(fleet)} in ${year}${details}`;
}
