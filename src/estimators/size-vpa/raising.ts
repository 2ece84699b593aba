import { group, min, sum } from 'd3-array';
import { KG_PER_TONNE } from '../../biology/growth.js';
import { UNNAMED_FLEET, type CatchRecord, type CatchUnit, type Composition } from '../../data/data-set.js';
import { InputError, settingError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import { suggest } from '../../settings/suggest.js';
import { MISSING_CATCH_ADVICE } from '../catch-years.js';
import { yearsOf, type RaisedSample } from './catch-at-size.js';
import type { SizeVpaSettings } from './settings.js';

/** Raises each catch's length samples to it. `classMass` is a fish's mass in t by class, from class 0. */
export function raiseSamples(
  records: readonly CatchRecord[],
  lengths: readonly Composition[],
  classMass: Float64Array | undefined,
  settings: SizeVpaSettings,
  notices: string[],
): RaisedSample[] {
  const years = yearsOf(records, 'catch');
  const samples = lengths.filter(({ counts }) => counts.some((count) => count > 0));
  const byFleet = group(records, ({ fleet }) => fleet);
  checkBorrowing(settings, [...byFleet.keys()], samples);
  if (records.some(({ cv }) => cv !== undefined))
    notices.push("The catch's cv is not used: catches are taken as exact.");
  if (settings.catchUnit && records.every(({ unit }) => unit !== undefined))
    notices.push('catchUnit is not used, since the catch table gives its units.');

  const sizeOf = ({ counts }: Composition, unit: CatchUnit): number => {
    if (unit === 'numbers') return sum(counts);
    if (!classMass)
      throw settingError(['mass'], `missing; it is needed to raise lengths to a catch in ${unit}`);
    return sum(counts, (count, j) => count * classMass[j + 1]) * (unit === 'kg' ? KG_PER_TONNE : 1);
  };
  return [...byFleet].flatMap(([fleet, own]) => {
    if (new Set(own.map(({ year }) => year)).size < years.length)
      notices.push(`Fleet ${quote(fleet)} has no row in some years; its catch there is taken as 0.`);
    if (own.every((record) => catchOf(record) === 0)) return [];
    const byYear = group(samplesOfFleet(fleet, samples, settings, notices), ({ year }) => year);
    return own.flatMap((record) => {
      if (catchOf(record) === 0) return [];
      const unit = record.unit ?? settings.catchUnit;
      if (!unit)
        throw settingError(['catchUnit'], `missing; ${place(record)} has no unit, so give t, kg or numbers`);
      const chosen = samplesOfCatch(record, byYear, notices);
      const factor = catchOf(record) / sum(chosen, (sample) => sizeOf(sample, unit));
      if (!Number.isFinite(factor))
        throw new InputError(`lengths: the fish sampled from ${place(record)} weigh nothing.`);
      return chosen.map((sample) => ({ year: record.year, fleet, sample, factor }));
    });
  });
}

function catchOf(record: CatchRecord): number {
  if (record.catch !== null) return record.catch;
  throw new InputError(`catch: ${place(record)} is missing. ${MISSING_CATCH_ADVICE}`);
}

function place({ fleet, year }: CatchRecord): string {
  return `the catch of fleet ${quote(fleet)} in ${year}`;
}

function checkBorrowing(
  { borrowLengths = {} }: SizeVpaSettings,
  fleets: readonly string[],
  samples: readonly Composition[],
): void {
  const sampled = [...new Set(samples.map(({ fleet }) => fleet))];
  for (const [fleet, donor] of Object.entries(borrowLengths)) {
    const path = ['borrowLengths', fleet];
    if (!fleets.includes(fleet))
      throw settingError(path, `no such fleet has a catch. ${suggest(fleet, fleets)}`);
    if (!sampled.includes(donor))
      throw settingError(path, `${quote(donor)} has no length samples. ${suggest(donor, sampled)}`);
  }
}

function samplesOfFleet(
  fleet: string,
  samples: readonly Composition[],
  { borrowLengths = {} }: SizeVpaSettings,
  notices: string[],
): readonly Composition[] {
  const of = (name: string): Composition[] => samples.filter((sample) => sample.fleet === name);
  if (Object.hasOwn(borrowLengths, fleet)) return of(borrowLengths[fleet]);
  if (of(fleet).length > 0) return of(fleet);
  if (fleet === UNNAMED_FLEET && samples.length > 0) {
    notices.push("The catch names no fleet, so all fleets' length samples are added up as they stand.");
    return samples;
  }
  if (of(UNNAMED_FLEET).length > 0) {
    notices.push("The lengths name no fleet, so they are taken to describe all fleets' catches together.");
    return of(UNNAMED_FLEET);
  }
  throw new InputError(
    `lengths: fleet ${quote(fleet)} has a catch but no length sample in any year. Add samples, or name a fleet like it under borrowLengths.`,
  );
}

/** The samples of the catch's own year, month and zone, or else the nearest that there are. */
function samplesOfCatch(
  { fleet, year, month, zone }: CatchRecord,
  byYear: ReadonlyMap<number, Composition[]>,
  notices: string[],
): Composition[] {
  const gap = byYear.has(year) ? 0 : (min(byYear.keys(), (sampled) => Math.abs(sampled - year)) ?? 0);
  if (gap > 0)
    notices.push(
      `Fleet ${quote(fleet)} has a catch but no length sample in some years, which borrow the nearest year's.`,
    );
  let chosen = [...new Set([year - gap, year + gap])].flatMap((sampled) => byYear.get(sampled) ?? []);
  for (const [key, value] of [
    ['zone', zone],
    ['month', month],
  ] as const) {
    const matching = chosen.filter((sample) => value === undefined || (sample[key] ?? value) === value);
    if (matching.length > 0) chosen = matching;
    else
      notices.push(
        `Fleet ${quote(fleet)} has a catch but no length sample in some ${key}s, which borrow those of the year's other ${key}s.`,
      );
    if (value === undefined && chosen.some((sample) => sample[key] !== undefined))
      notices.push(
        `The catch of fleet ${quote(fleet)} is not by ${key}, so its samples are added over ${key}s as they stand.`,
      );
  }
  return chosen;
}
