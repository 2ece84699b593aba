// What is wrong with the settings whatever the data hold.
import { range } from 'd3-array';
import { checkOnePerAge } from '../../biology/curve.js';
import { settingError, under, type SettingPath } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import { suggest } from '../../settings/suggest.js';
import type { CatchemSettings, CurveSettings, IndexSettings } from './settings.js';

const FITTED_KEYS = ['ages', 'referenceAge', 'flatFrom'] as const;

/** Refuses settings that contradict each other, or that would have no effect. */
export function checkCombinations(settings: CatchemSettings): void {
  const { catchVariance, dispersion, search, steepness, recruitmentCurve } = settings;
  if (catchVariance === 'cv') refuse(settings, ['dispersion'], 'with catchVariance: cv');
  else {
    refuse(settings, ['catchCv'], `with catchVariance: ${catchVariance}`);
    if (dispersion === undefined)
      throw settingError(['dispersion'], `missing; catchVariance: ${catchVariance} needs it`);
  }
  if (search === 'gradient') refuse(settings, ['seed', 'maxRestarts'], 'without search: simplex');
  if (steepness !== undefined && steepness > 1 && recruitmentCurve === 'beverton-holt')
    throw settingError(['steepness'], 'a Beverton-Holt steepness is at most 1');
  for (const [path, curve] of fleetCurves(settings)) {
    under(path, () => {
      if (curve.sameAs) refuse(curve, [...FITTED_KEYS, 'selectivity'], 'beside sameAs');
      if (curve.selectivity) refuse(curve, FITTED_KEYS, 'beside a fixed selectivity');
    });
  }
  for (const [name, index] of Object.entries(settings.indices ?? {})) {
    under(['indices', name], () => {
      checkIndex(index);
    });
  }
}

function checkIndex(index: IndexSettings): void {
  if (index.selectivity !== undefined) refuse(index, ['fleet', 'catchability'], 'for a survey');
  if (index.selectivity !== 'estimate') refuse(index, FITTED_KEYS, 'without selectivity: estimate');
}

/** Every list must have a value for each of the model's ages, and every age named must be one of them. */
export function checkAges(settings: CatchemSettings, [first, last]: readonly [number, number]): void {
  const { naturalMortality } = settings;
  const sections: [SettingPath, object][] = [
    [[], settings],
    [['naturalMortality'], typeof naturalMortality === 'object' ? naturalMortality : {}],
    ...fleetCurves(settings),
    ...Object.entries(settings.indices ?? {}).map(([name, index]): [SettingPath, object] => [
      ['indices', name],
      index,
    ]),
  ];
  const ages = range(first, last + 1);
  for (const [path, section] of sections) {
    for (const [key, value] of Object.entries(section) as [string, unknown][]) {
      if (FITTED_KEYS.some((fitted) => fitted === key)) {
        const outside = [value].flat().find((age) => typeof age === 'number' && (age < first || age > last));
        if (typeof outside === 'number')
          throw settingError([...path, key], `${outside} is outside the model's ages, ${first} to ${last}`);
      } else if (Array.isArray(value) && key !== 'blocks') {
        under([...path, key], () => {
          checkOnePerAge(value as number[], ages);
        });
      }
    }
  }
}

/** Every fleet that the settings mention must be one of these. */
export function checkFleetNames(settings: CatchemSettings, fleets: readonly string[]): void {
  const check = (path: SettingPath, name: string | undefined): void => {
    if (name !== undefined && !fleets.includes(name))
      throw settingError(path, `the catch has no fleet ${quote(name)}. ${suggest(name, fleets)}`);
  };
  for (const name of Object.keys(settings.fleets ?? {})) check(['fleets', name], name);
  for (const [path, { sameAs }] of fleetCurves(settings)) check([...path, 'sameAs', 'fleet'], sameAs?.fleet);
  for (const [name, { fleet }] of Object.entries(settings.indices ?? {}))
    check(['indices', name, 'fleet'], fleet);
}

export function checkIndexNames(settings: CatchemSettings, indices: readonly string[]): void {
  const unknown = Object.keys(settings.indices ?? {}).find((name) => !indices.includes(name));
  if (unknown !== undefined)
    throw settingError(
      ['indices', unknown],
      `the data have no index ${quote(unknown)}. ${suggest(unknown, indices)}`,
    );
}

function fleetCurves({ fleets = {} }: CatchemSettings): [SettingPath, CurveSettings][] {
  return Object.entries(fleets).flatMap(([name, fleet]): [SettingPath, CurveSettings][] => [
    [['fleets', name], fleet],
    ...(fleet.blocks ?? []).map((block, i): [SettingPath, CurveSettings] => [
      ['fleets', name, 'blocks', i],
      block,
    ]),
  ]);
}

function refuse<Settings>(
  settings: Settings,
  keys: readonly (keyof Settings & string)[],
  when: string,
): void {
  const given = keys.find((key) => settings[key] !== undefined);
  if (given !== undefined) throw settingError([given], `has no effect ${when}`);
}
