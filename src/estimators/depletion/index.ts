import type { Estimator } from '../estimator.js';
import { fit } from './fit.js';
import { assume, check } from './in-study.js';
import { depletionSettings, modelOf, type DepletionSettings } from './settings.js';

export type { DepletionSettings };

export const depletion: Estimator<DepletionSettings> = {
  type: 'depletion',
  description:
    'Four models of one cohort a season, fitted to the monthly fall of an index and to monthly catch.',
  settings: depletionSettings,
  needs: (settings) => (modelOf(settings, false) === 'catch-rate' ? ['index'] : ['catch', 'index']),
  uses: ['catch'],
  followsCohorts: true,
  informs: () => 'season',
  check,
  assume,
  fit,
};
