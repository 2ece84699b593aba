import type { DataOutline } from '../../data/data-set.js';
import { settingError } from '../../settings/input-error.js';
import type { Estimator } from '../estimator.js';
import type { KnownBiology } from '../../data/known-biology.js';
import { checkIndexNames } from '../yearly-indices.js';
import { yearsNeeded } from './fit-data.js';
import { fit } from './fit.js';
import { checkStability } from './parameters.js';
import { curveOf, pellaTomlinsonSettings, type PellaTomlinsonSettings } from './settings.js';

export type { PellaTomlinsonSettings };

export const pellaTomlinson: Estimator<PellaTomlinsonSettings> = {
  type: 'pella-tomlinson',
  description:
    'Surplus production model of any shape, fitted to yearly catch in mass and indices of abundance.',
  settings: pellaTomlinsonSettings,
  needs: () => ['catch', 'index'],
  informs: () => 'forecast',
  check,
  assume,
  fit,
};

function check(settings: PellaTomlinsonSettings, outline: DataOutline): void {
  // Estimates come in the unit of the catch, and a study scores them against a truth in t.
  if (outline.catchUnit !== 't') {
    throw settingError(
      [],
      `in a study pella-tomlinson needs the catch in t, but it is observed in ${outline.catchUnit}`,
    );
  }
  const names = outline.indices.map(({ name }) => name);
  checkIndexNames(settings.indices, names);
  const { shape, cmax } = curveOf(settings);
  if (cmax !== 'implied') checkStability(shape === 'implied' ? 'estimate' : shape, cmax);

  const estimated = [shape, cmax, settings.initialDepletion].filter((value) => value === 'estimate');
  const needed = yearsNeeded(settings, 1 + estimated.length);
  const [first, last] = outline.years;
  const [from, to] = settings.indexYears ?? outline.years;
  const available = Math.max(0, Math.min(last, to) - Math.max(first, from) + 1);
  if (available < needed) {
    throw settingError(
      settings.indexYears ? ['indexYears'] : [],
      `an index needs ${needed} years, but the data (${first} to ${last}) can supply only ${available}`,
    );
  }
}

function assume(settings: PellaTomlinsonSettings, { production }: KnownBiology): PellaTomlinsonSettings {
  const { shape, cmax } = curveOf(settings);
  const resolved = { ...settings };
  delete resolved.preset;
  return {
    ...resolved,
    shape: shape === 'implied' ? production.shape : shape,
    cmax: cmax === 'implied' ? production.cmax : cmax,
  };
}
