import type { DataOutline } from '../../data/data-set.js';
import { settingError } from '../../settings/input-error.js';
import type { Estimator } from '../estimator.js';
import { assume } from './assume.js';
import { checkAges, checkCombinations, checkIndexNames } from './check-settings.js';
import { fit } from './fit.js';
import { catchemSettings, named, type CatchemSettings } from './settings.js';

export type { CatchemSettings };

export const catchem: Estimator<CatchemSettings> = {
  type: 'catchem',
  description: 'Separable catch-at-age model of several fleets, fitted to catches, age samples and indices.',
  settings: catchemSettings,
  needs: () => ['catch', 'index', 'ages'],
  followsCohorts: true,
  informs: () => 'forecast',
  check,
  assume,
  fit,
};

function check(settings: CatchemSettings, { years, indices, catchUnit }: DataOutline): void {
  checkCombinations(settings);
  if (settings.ages) checkAges(settings, settings.ages);
  checkIndexNames(
    settings,
    indices.map(({ name }) => name),
  );
  if (years[0] === years[1]) throw settingError([], 'needs at least two years of data');
  if ((settings.catchUnit ?? catchUnit) !== catchUnit)
    throw settingError(['catchUnit'], `the catch is observed in ${catchUnit}`);
  if (indices.every(({ name }) => named(settings.indices, name)?.omit))
    throw settingError(['indices'], 'every index is omitted, but at least one is needed');
  for (const { name, unit } of indices) {
    if ((named(settings.indices, name)?.unit ?? unit) !== unit)
      throw settingError(['indices', name, 'unit'], `the index is observed in ${unit}`);
  }
  for (const [name, { blocks }] of Object.entries(settings.fleets ?? {})) {
    if (blocks && blocks[0].from > years[1])
      throw settingError(
        ['fleets', name, 'blocks'],
        `the first block starts after the data end, in ${years[1]}`,
      );
  }
}
