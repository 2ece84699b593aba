import type { DataOutline } from '../../data/data-set.js';
import { settingError } from '../../settings/input-error.js';
import type { Estimator } from '../estimator.js';
import { assume } from './assume.js';
import { checkSettings } from './check-settings.js';
import { fit } from './fit.js';
import { checkIndexNames, everyIndex } from './index-definitions.js';
import { sizeVpaSettings, type SizeVpaSettings } from './settings.js';

export type { SizeVpaSettings };

export const sizeVpa: Estimator<SizeVpaSettings> = {
  type: 'size-vpa',
  description:
    'Size-structured VPA: runs cohorts forwards through the catch at length, tuned to indices of abundance.',
  settings: sizeVpaSettings,
  needs: () => ['lengths', 'index'],
  uses: ['catch'],
  followsCohorts: true,
  informs: () => 'forecast',
  check,
  assume,
  fit,
};

function check(settings: SizeVpaSettings, { indices, years }: DataOutline): void {
  checkSettings(settings);
  const names = indices.map(({ name }) => name);
  checkIndexNames(settings.indices ?? {}, names);

  if (everyIndex(settings, names).every(([, { omit }]) => omit))
    throw settingError(['indices'], 'every index is omitted');
  if (years[0] === years[1]) throw settingError([], 'an index needs two years, but the data have only one');
}
