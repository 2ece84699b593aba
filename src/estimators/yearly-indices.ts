import type { IndexRecord } from '../data/data-set.js';
import { InputError, SettingError, settingError } from '../settings/input-error.js';
import { quote } from '../settings/short-text.js';
import { suggest } from '../settings/suggest.js';
import { averageMonths, monthsLinkYears, type MonthlyRecord } from './average-months.js';

export interface IndexSettings {
  readonly indices?: readonly string[];
  readonly indexYears?: readonly [first: number, last: number];
  readonly indexSd: number | 'estimate' | 'data';
}

export interface YearlyIndex {
  /** The index's name, or `index:zone`. */
  readonly name: string;
  readonly years: readonly number[];
  readonly values: readonly number[];
  /** On the log scale. Absent when sigma is to be estimated. */
  readonly sds?: readonly number[];
}

export function checkIndexNames(chosen: readonly string[] | undefined, known: readonly string[]): void {
  const problems = (chosen ?? []).flatMap((name, position) =>
    known.includes(name)
      ? []
      : [{ path: ['indices', position], reason: `unknown index ${quote(name)}. ${suggest(name, known)}` }],
  );
  if (problems.length > 0) throw new SettingError(problems);
}

/**
 * One yearly series per chosen index and zone, within the catch years. A series may be left with no years.
 * An index `atYearStart` keeps the year after them too, since that stock follows from the last catch.
 */
export function yearlyIndices(
  records: readonly IndexRecord[],
  { indices, indexYears, indexSd }: IndexSettings,
  [firstYear, lastYear]: readonly [number, number],
  notices: string[],
  atYearStart = false,
): YearlyIndex[] {
  if (indices) checkIndexNames(indices, [...new Set(records.map(({ index }) => index))]);
  const chosen = indices ? records.filter(({ index }) => indices.includes(index)) : records;
  const series = groupBy(chosen, ({ index, zone }) => (zone === undefined ? index : `${index}:${zone}`));
  return [...series].map(([name, all]) => {
    const wanted = indexYears
      ? all.filter(({ year }) => year >= indexYears[0] && year <= indexYears[1])
      : all;
    const used = wanted
      .filter(({ year }) => year >= firstYear && year <= lastYear + Number(atYearStart))
      .sort((a, b) => a.year - b.year);
    if (used.length < wanted.length) {
      notices.push(
        `Index ${quote(name)} has values outside the catch years, ${firstYear} to ${lastYear}; they are left out.`,
      );
    }
    if (indexSd !== 'data' && used.some(({ cv }) => cv !== undefined)) {
      notices.push(`The cv of index ${quote(name)} is not used; indexSd: data would use it.`);
    }
    if (used.some(({ unit }) => unit === 'numbers')) {
      if (used.some(({ unit }) => unit === 'mass')) {
        throw new InputError(`index: ${quote(name)} mixes mass and numbers; give each its own name.`);
      }
      notices.push(`Index ${quote(name)} is in numbers, but is fitted as if proportional to biomass.`);
    }
    if (used.some(isMonthly)) return fromMonths(name, used, indexSd, notices);
    const repeated = used.find(({ year }, i) => i > 0 && year === used[i - 1].year);
    if (repeated) throw new InputError(`index: ${quote(name)} has more than one value for ${repeated.year}.`);
    return {
      name,
      years: used.map(({ year }) => year),
      values: used.map(({ value }) => value),
      sds: indexSd === 'estimate' ? undefined : used.map((record) => sdOfMean([record], indexSd)),
    };
  });
}

function fromMonths(
  name: string,
  records: readonly IndexRecord[],
  indexSd: IndexSettings['indexSd'],
  notices: string[],
): YearlyIndex {
  if (!records.every(isMonthly)) {
    throw new InputError(`index: ${quote(name)} mixes monthly and yearly values; give each its own name.`);
  }
  const byYear = groupBy(records, ({ year }) => year);
  const years = [...byYear.values()];
  notices.push(
    `Index ${quote(name)} is monthly; it is averaged to years with its seasonal pattern taken out.`,
  );
  if (!monthsLinkYears(years)) {
    notices.push(
      `Some years of index ${quote(name)} share no month with the rest, so season may be mistaken for trend.`,
    );
  }
  return {
    name,
    years: [...byYear.keys()],
    values: averageMonths(years),
    sds: indexSd === 'estimate' ? undefined : years.map((months) => sdOfMean(months, indexSd)),
  };
}

/** The sd of a year's value: the setting, or that of a mean of independent logs with sd^2 = ln(1 + cv^2). */
function sdOfMean(records: readonly IndexRecord[], indexSd: number | 'data'): number {
  if (indexSd !== 'data') return indexSd;
  let variance = 0;
  for (const { index, year, cv } of records) {
    if (cv === undefined || cv <= 0) {
      throw settingError(
        ['indexSd'],
        `"data" needs a cv above 0 for every value, but ${quote(index)} has none in ${year}`,
      );
    }
    variance += Math.log1p(cv * cv);
  }
  return Math.sqrt(variance) / records.length;
}

function isMonthly(record: IndexRecord): record is MonthlyRecord {
  return record.month !== undefined;
}

function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
