import { max, sum } from 'd3-array';
import type { Composition } from '../../data/data-set.js';
import { InputError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import type { Biology } from './biology.js';
import type { AgeRange } from './curve.js';

/** An age is common if this many sampled fish are as old. */
const COMMON_COUNT = 5;

/** The fish that one fleet or survey aged in one year. */
export interface Sample {
  /** From 0. */
  readonly year: number;
  /** At each of the model's ages. */
  readonly counts: number[];
}

/**
 * By fleet or survey: its samples that hold fish, summed over months and zones, in order of year.
 * The `lateSurveys` keep those of the year after the catch `years` too.
 */
export function yearlySamples(
  records: readonly Composition[],
  years: readonly number[],
  lateSurveys: readonly string[],
  { ages, plusGroup }: Biology,
  notices: string[],
): Map<string, Sample[]> {
  const [firstAge, lastAge] = [ages[0], ages[ages.length - 1]];
  const byGear = new Map<string, Map<number, Sample>>();

  for (const { fleet, year, classes, counts } of records) {
    if (!(sum(counts) > 0)) continue;
    const position = year - years[0];
    if (position < 0 || position >= years.length + Number(lateSurveys.includes(fleet))) {
      notices.push(`Age samples of ${quote(fleet)} outside the catch years are left out.`);
      continue;
    }
    const byYear = byGear.get(fleet) ?? new Map<number, Sample>();
    const sample = byYear.get(position) ?? { year: position, counts: ages.map(() => 0) };
    byGear.set(fleet, byYear.set(position, sample));
    classes.forEach((age, i) => {
      if (counts[i] === 0) return;
      if (age < firstAge || (age > lastAge && !plusGroup)) {
        throw new InputError(
          `ages: ${quote(fleet)} has fish of age ${age} in ${year}, but the model has ages ${firstAge} to ${lastAge}.`,
        );
      }
      if (age > lastAge) notices.push(`Sampled fish older than ${lastAge} are counted in the plus group.`);
      sample.counts[Math.min(age, lastAge) - firstAge] += counts[i];
    });
  }

  if (records.some(({ month, zone }) => month !== undefined || zone !== undefined))
    notices.push('Age samples by month or zone are summed to years, without weighting by catch.');
  return new Map(
    [...byGear].map(([name, byYear]) => [name, [...byYear.values()].sort((a, b) => a.year - b.year)]),
  );
}

export function ageRangeOf(records: readonly Composition[], ages: readonly number[]): AgeRange {
  const asOldAs = (age: number): number =>
    sum(records, ({ classes, counts }) => sum(counts, (count, i) => (classes[i] >= age ? count : 0)));
  return {
    ages,
    oldestClass: max(records, ({ classes }) => classes.at(-1)) ?? Infinity,
    oldestCommon: ages.findLastIndex((age) => asOldAs(age) >= COMMON_COUNT),
  };
}
