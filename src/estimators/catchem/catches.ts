import { extent, group, range, sum } from 'd3-array';
import { KG_PER_TONNE } from '../../biology/growth.js';
import type { CatchRecord, CatchUnit } from '../../data/data-set.js';
import { InputError, settingError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import { notePartialYears } from '../catch-years.js';
import { DEFAULT_CATCH_CV, type CatchemSettings } from './settings.js';

/** One fleet's catch in one year. */
export interface YearCatch {
  /** Null when it is missing. */
  readonly amount: number | null;
  readonly unit: CatchUnit;
  /** Under `catchVariance: expected`, that at a perfect fit. */
  readonly variance: number;
}

export interface Catches {
  readonly years: readonly number[];
  /** By fleet, in order of name, and then by year. */
  readonly byFleet: ReadonlyMap<string, readonly YearCatch[]>;
}

export const NO_CATCH: YearCatch = { amount: 0, unit: 'numbers', variance: 0 };

/** Each fleet's catch, summed over months and zones. */
export function yearlyCatches(
  records: readonly CatchRecord[],
  settings: CatchemSettings,
  notices: string[],
): Catches {
  const [first, last] = extent(records, ({ year }) => year);
  if (first === undefined || !records.some((record) => record.catch))
    throw new InputError('catch: no catch is above 0, so nothing sets the scale of the stock.');
  const years = range(first, last + 1);
  const present = new Set(records.map(({ year }) => year));
  const absent = years.find((year) => !present.has(year));
  if (absent !== undefined)
    throw new InputError(
      `catch: ${absent} has no row. Write 0 if there was no catch, or NA if it is unknown.`,
    );
  if (records.some(({ month, zone }) => month !== undefined || zone !== undefined))
    notices.push('Catches by month or zone are summed to years.');
  notePartialYears(records, notices);
  noteVariances(records, settings, notices);

  const grouped = group(
    records,
    ({ fleet }) => fleet,
    ({ year }) => year,
  );
  const byFleet = new Map<string, YearCatch[]>();
  for (const [fleet, byYear] of [...grouped].sort(([left], [right]) => (left < right ? -1 : 1))) {
    if (byYear.size < years.length)
      notices.push(`Fleet ${quote(fleet)} has no row in some years; its catch there is taken as 0.`);
    byFleet.set(
      fleet,
      years.map((year) => {
        const rows = byYear.get(year);
        return rows ? totalOf(rows, settings, notices) : NO_CATCH;
      }),
    );
  }
  return { years, byFleet };
}

function totalOf(rows: readonly CatchRecord[], settings: CatchemSettings, notices: string[]): YearCatch {
  const [{ fleet, year }] = rows;
  if (rows.some((row) => row.catch === null)) {
    if (rows.some((row) => row.catch))
      notices.push(
        `Where part of a year's catch by fleet ${quote(fleet)} is missing, all of it counts as missing.`,
      );
    return { ...NO_CATCH, amount: null };
  }
  const caught = rows.filter((row) => row.catch);
  if (caught.length === 0) return NO_CATCH;
  const units = caught.map((row) => unitOf(row, settings));
  const isMixed = units.some((unit) => unit !== units[0]);
  if (isMixed && units.includes('numbers'))
    throw new InputError(`catch: fleet ${quote(fleet)} mixes numbers and mass within ${year}.`);
  const amounts = caught.map(
    (row, i) => (row.catch ?? 0) / (isMixed && units[i] === 'kg' ? KG_PER_TONNE : 1),
  );
  const amount = sum(amounts);
  const { dispersion, catchCv } = settings;
  const variance =
    dispersion !== undefined
      ? dispersion * amount
      : catchCv === undefined && caught.every(({ cv }) => cv)
        ? sum(caught, ({ cv = 0 }, i) => (cv * amounts[i]) ** 2)
        : ((catchCv ?? DEFAULT_CATCH_CV) * amount) ** 2;
  return { amount, unit: isMixed ? 't' : units[0], variance };
}

function unitOf({ unit, fleet, year }: CatchRecord, { catchUnit }: CatchemSettings): CatchUnit {
  const stated = unit ?? catchUnit;
  if (stated !== undefined && stated === (catchUnit ?? stated)) return stated;
  const place = `the catch of fleet ${quote(fleet)} in ${year}`;
  throw settingError(
    ['catchUnit'],
    unit ? `${place} is in ${unit}` : `missing, and ${place} has no unit; expected t, kg or numbers`,
  );
}

function noteVariances(records: readonly CatchRecord[], settings: CatchemSettings, notices: string[]): void {
  const override = (['dispersion', 'catchCv'] as const).find((key) => settings[key] !== undefined);
  if (override) {
    if (records.some(({ cv }) => cv)) notices.push(`The catch's cv column is overridden by ${override}.`);
  } else if (records.some((record) => record.catch && !record.cv))
    notices.push(`A yearly catch without a cv is given one of ${DEFAULT_CATCH_CV}; catchCv sets another.`);
}
