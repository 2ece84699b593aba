import type { Estimator } from '../estimator.js';
import { fit } from './fit.js';
import { assume, check } from './in-study.js';
import { type FasstSettings, fasstSettings } from './settings.js';

export type { FasstSettings };

export const fasst: Estimator<FasstSettings> = {
  type: 'fasst',
  description:
    'Numbers by length and zone, month by month, fitted to effort, catch, lengths, tags and otoliths.',
  settings: fasstSettings,
  needs: () => ['catch', 'effort'],
  uses: ['lengths', 'tags', 'otoliths'],
  check,
  assume,
  fit,
};
