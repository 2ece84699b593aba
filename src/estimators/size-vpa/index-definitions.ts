// Which indices are fitted, and the values of each.
import { group, mean } from 'd3-array';
import { UNNAMED_FLEET, type IndexRecord, type IndexUnit } from '../../data/data-set.js';
import { InputError, settingError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import { suggest } from '../../settings/suggest.js';
import { yearlyIndices, type YearlyIndex } from '../yearly-indices.js';
import { DEFAULT_INDEX_CV, type IndexSettings, type SizeVpaSettings } from './settings.js';

export interface IndexValues extends Required<YearlyIndex> {
  readonly index: string;
  readonly zone?: string;
  readonly monthly: boolean;
  readonly unit: IndexUnit;
  /** The fraction of the year gone by. */
  readonly timing: number;
}

/** The names in the index table that an entry of `indices` takes. */
function seriesNames(name: string, { sizes }: IndexSettings): string[] {
  return sizes ? Object.keys(sizes) : [name];
}

export function isDefined({ lengths, selectivity, fleet, sizes }: IndexSettings): boolean {
  return (lengths ?? selectivity ?? fleet ?? sizes) !== undefined;
}

export function checkIndexNames(
  indices: Readonly<Record<string, IndexSettings>>,
  known: readonly string[],
): void {
  const taken = new Set<string>();
  for (const [name, index] of Object.entries(indices)) {
    if (known.includes(name) && !seriesNames(name, index).includes(name))
      throw settingError(
        ['indices', name],
        'is the name of an index in the data, so these sizes need another',
      );
    for (const series of seriesNames(name, index)) {
      const path = index.sizes ? ['indices', name, 'sizes', series] : ['indices', name];
      if (!known.includes(series))
        throw settingError(path, `unknown index ${quote(series)}. ${suggest(series, known)}`);
      if (taken.has(series)) throw settingError(path, `index ${quote(series)} would be fitted twice`);
      taken.add(series);
    }
  }
}

/** The entries of `indices`, and an empty one for each other index of the data. */
export function everyIndex(
  { indices = {} }: SizeVpaSettings,
  known: readonly string[],
): [string, IndexSettings][] {
  const written = Object.entries(indices);
  const taken = written.flatMap(([name, index]) => [name, ...seriesNames(name, index)]);
  return [
    ...written,
    ...known.filter((name) => !taken.includes(name)).map((name): [string, IndexSettings] => [name, {}]),
  ];
}

/** An index that is not defined is the catch rate of the sampled fleet of its name, or of the only one. */
export function definedIndices(
  settings: SizeVpaSettings,
  records: readonly IndexRecord[],
  fleets: readonly string[],
  notices: string[],
): [string, IndexSettings][] {
  const known = [...new Set(records.map(({ index }) => index))];
  checkIndexNames(settings.indices ?? {}, known);
  const chosen = everyIndex(settings, known).filter(([, { omit }]) => !omit);
  return chosen.map(([name, index]) => {
    if (isDefined(index)) return [name, index];
    const fleet = fleets.length === 1 ? fleets[0] : fleets.find((candidate) => candidate === name);
    if (fleet === undefined)
      throw settingError(
        ['indices', name],
        `say what index ${quote(name)} sees, with lengths, selectivity or fleet, or omit it`,
      );
    const whose = fleet === UNNAMED_FLEET ? 'the whole fishery' : `fleet ${quote(fleet)}`;
    notices.push(`Index ${quote(name)} is taken as the catch rate of ${whose}, with constant selectivity.`);
    return [name, { ...index, fleet }];
  });
}

/** One yearly series for each zone of an index. */
export function indexValues(
  index: string,
  definition: IndexSettings,
  all: readonly IndexRecord[],
  settings: SizeVpaSettings,
  years: readonly number[],
  notices: string[],
): IndexValues[] {
  const records = all.filter((record) => record.index === index);
  const indexCv = definition.cv ?? settings.indexCv;
  const unit = unitOf(index, definition, records, notices);
  if (records.some(({ cv }) => cv !== undefined) && (definition.information ?? indexCv) !== undefined)
    notices.push(`The cv of index ${quote(index)} is not used, since the settings weight it.`);
  if (!definition.information && indexCv === undefined && records.some(({ cv }) => cv === undefined))
    notices.push(
      `Where index ${quote(index)} has no cv, it is given ${DEFAULT_INDEX_CV}; indexCv sets another.`,
    );
  const exact = records.find(({ cv }) => cv === 0);
  if (exact && !definition.information && indexCv === undefined)
    throw new InputError(`index: ${quote(index)} has a cv of 0 in ${exact.year}; expected one above 0.`);

  return [...group(records, ({ zone }) => zone)].map(([zone, own]) => {
    if (zone !== undefined)
      notices.push(`Index ${quote(index)} is by zone, but each zone's series is fitted to the whole stock.`);
    const weighted = own.map((record) => ({
      ...record,
      unit: undefined,
      cv: indexCv ?? (record.cv || DEFAULT_INDEX_CV),
    }));
    const timing = timingOf(definition, own);
    const [{ sds = [], ...series }] = yearlyIndices(
      weighted,
      { indexSd: 'data' },
      [years[0], years[years.length - 1]],
      notices,
      timing === 0,
    );
    const monthly = own.some(({ month }) => month !== undefined);
    return { ...series, sds, index, zone, unit, timing, monthly };
  });
}

/** The fraction of the year gone by. The setting is a fraction of the month, for records that have one. */
function timingOf({ timing, sizes }: IndexSettings, records: readonly IndexRecord[]): number {
  const written = timing ?? (sizes ? 0 : 'mean');
  const fraction = written === 'mean' ? 0.5 : written;
  const month = mean(records, (record) => record.month);
  return month === undefined ? fraction : (month - 1 + fraction) / 12;
}

/** Whether an index in use has a value at the very start of this year. */
export function hasIndexAtStart(
  year: number,
  records: readonly IndexRecord[],
  settings: SizeVpaSettings,
): boolean {
  return records.some(({ index, zone, year: observed }) => {
    if (observed !== year) return false;
    const own = records.filter((record) => record.index === index && record.zone === zone);
    return everyIndex(settings, [index]).some(
      ([name, definition]) =>
        !definition.omit && seriesNames(name, definition).includes(index) && timingOf(definition, own) === 0,
    );
  });
}

function unitOf(
  index: string,
  { unit }: IndexSettings,
  records: readonly IndexRecord[],
  notices: string[],
): IndexUnit {
  const stated = records.find((record) => record.unit !== undefined)?.unit;
  if (unit && stated && unit !== stated)
    notices.push(`Index ${quote(index)} is in ${stated}, but its unit setting has it fitted as ${unit}.`);
  if (!unit && !stated) notices.push(`Index ${quote(index)} states no unit, so it is taken as numbers.`);
  return unit ?? stated ?? 'numbers';
}
