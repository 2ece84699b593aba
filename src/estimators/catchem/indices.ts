import { group, mean } from 'd3-array';
import type { IndexRecord, IndexUnit } from '../../data/data-set.js';
import { logSdOf } from '../../numerics/random-streams.js';
import { InputError, settingError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import { suggest } from '../../settings/suggest.js';
import { yearlyIndices, type YearlyIndex } from '../yearly-indices.js';
import { checkIndexNames } from './check-settings.js';
import {
  DEFAULT_INDEX_CV,
  DEFAULT_TIMING,
  named,
  type CatchemSettings,
  type IndexSettings,
  type Timing,
} from './settings.js';

/** An index of the data, with what the settings leave out decided. */
export interface Index {
  readonly name: string;
  readonly settings: IndexSettings;
  /** Absent for a survey. */
  readonly fleet?: string;
  readonly unit: IndexUnit;
  readonly timing: Timing;
  /** One for each zone. */
  readonly series: readonly YearlyIndex[];
}

export interface IndexContext {
  /** Those of the catch. */
  readonly years: readonly number[];
  readonly fleets: readonly string[];
  /** The names that have age samples. */
  readonly sampled: readonly string[];
  /** Indices that exist, though they may have no values. */
  readonly withheld: readonly string[];
}

export function indicesOf(
  records: readonly IndexRecord[],
  settings: CatchemSettings,
  context: IndexContext,
  notices: string[],
): Index[] {
  const byName = group(records, ({ index }) => index);
  const names = [...byName.keys()].sort();
  if (settings.unobserved !== 'adapt')
    checkIndexNames(settings, [...new Set([...names, ...context.withheld])]);
  for (const name of Object.keys(settings.indices ?? {}))
    if (!byName.has(name)) notices.push(`Index ${quote(name)} has no values.`);
  return names.flatMap((name) => {
    const own = named(settings.indices, name) ?? {};
    if (own.omit) return [];
    const values = byName.get(name) ?? [];
    const fleet = own.selectivity ? undefined : (own.fleet ?? chooseFleet(name, context, notices));
    const unit = unitOf(name, values, own, notices);
    const cv = own.cv ?? settings.indexCv;
    const series = seriesOf(name, values, cv, context.years, isAtYearStart(values, own), notices);
    return { name, settings: own, fleet, unit, timing: timingOf(name, values, own, notices), series };
  });
}

/** The indices that have a value at the very start of a year. */
export function indicesAtStartOf(
  year: number,
  records: readonly IndexRecord[],
  settings: CatchemSettings,
): string[] {
  const observed = new Set(records.filter((record) => record.year === year).map(({ index }) => index));
  return [...observed].filter((name) => {
    const own = named(settings.indices, name) ?? {};
    const values = records.filter(({ index }) => index === name);
    return !own.omit && isAtYearStart(values, own);
  });
}

function isAtYearStart(records: readonly IndexRecord[], { timing }: IndexSettings): boolean {
  return timing === 0 && records.every(({ month }) => month === undefined);
}

/** Undefined for an index with age samples of its own, which is a survey. */
function chooseFleet(name: string, { fleets, sampled }: IndexContext, notices: string[]): string | undefined {
  if (!fleets.includes(name) && sampled.includes(name)) {
    notices.push(
      `Index ${quote(name)} is taken as a survey, with its selectivity fitted to its age samples.`,
    );
    return undefined;
  }
  const fleet = fleets.length === 1 ? fleets[0] : fleets.find((candidate) => candidate === name);
  if (fleet === undefined) {
    throw settingError(
      ['indices', name],
      `give index ${quote(name)} a selectivity, for a survey, or a fleet. ${suggest(name, fleets)}`,
    );
  }
  notices.push(`Index ${quote(name)} is taken as the CPUE of fleet ${quote(fleet)}.`);
  return fleet;
}

function unitOf(
  name: string,
  records: readonly IndexRecord[],
  settings: IndexSettings,
  notices: string[],
): IndexUnit {
  const units = [...new Set(records.flatMap(({ unit }) => unit ?? []))];
  if (units.length > 1)
    throw new InputError(`index: ${quote(name)} mixes mass and numbers; give each its own name.`);
  const stated = units.at(0) ?? settings.unit;
  if (stated !== (settings.unit ?? stated))
    throw settingError(['indices', name, 'unit'], `the data have index ${quote(name)} in ${units[0]}`);
  if (stated === undefined) notices.push('An index without a unit is taken to be in numbers.');
  if (stated !== 'mass' && settings.mass)
    throw settingError(['indices', name, 'mass'], 'has no effect on an index in numbers');
  return stated ?? 'numbers';
}

function timingOf(
  name: string,
  records: readonly IndexRecord[],
  { timing }: IndexSettings,
  notices: string[],
): Timing {
  const months = new Set(records.flatMap(({ month }) => month ?? []));
  if (months.size > 0) {
    notices.push(
      `The timing of index ${quote(name)} is the middle of its months, whatever the settings say.`,
    );
    return months.size === 12 ? 'mean' : ((mean(months) ?? NaN) - 0.5) / 12;
  }
  if (timing === undefined) notices.push('An index without a timing is taken at mid-year.');
  return timing ?? DEFAULT_TIMING;
}

function seriesOf(
  name: string,
  records: readonly IndexRecord[],
  givenCv: number | undefined,
  years: readonly number[],
  atYearStart: boolean,
  notices: string[],
): YearlyIndex[] {
  if (givenCv !== undefined && records.some(({ cv }) => cv))
    notices.push(`The cv column of index ${quote(name)} is overridden by the settings.`);
  if (givenCv === undefined && records.some(({ cv }) => !cv))
    notices.push(
      `Values of index ${quote(name)} without a cv are given ${DEFAULT_INDEX_CV}; indexCv sets another.`,
    );
  const plain = records.map(({ index, year, month, zone, value, cv = 0 }) => {
    const ownCv = cv > 0 ? cv : DEFAULT_INDEX_CV;
    return { index, year, month, zone, value, cv: givenCv === undefined ? ownCv : undefined };
  });
  const indexSd = givenCv === undefined ? 'data' : logSdOf(givenCv);
  const series = yearlyIndices(plain, { indexSd }, [years[0], years[years.length - 1]], notices, atYearStart);
  if (records.some(({ zone }) => zone !== undefined))
    notices.push(
      `Each zone of index ${quote(name)} is fitted as an index of the whole stock, with its own q.`,
    );
  return series;
}
