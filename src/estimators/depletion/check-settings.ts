import { settingError } from '../../settings/input-error.js';
import { monthName, stepOf } from './calendar.js';
import { hasCurve, predictsCatch, type DepletionSettings, type ModelName } from './settings.js';

/** Refuses settings that contradict each other, whatever the data. */
export function checkSettings(settings: DepletionSettings, model: ModelName): void {
  const { catchEquation, indexSelectivity, selectivity, window, firstMonth } = settings;
  if (catchEquation === 'pope' && (model === 'catch-rate' || model === 'f-deviations')) {
    const reason = model === 'catch-rate' ? 'uses no catch' : "estimates each month's F itself";
    throw settingError(['catchEquation'], `pope needs model depletion or selectivity; ${model} ${reason}`);
  }
  if (catchEquation === 'pope' && model === 'selectivity' && !indexSelectivity) {
    throw settingError(
      ['catchEquation'],
      'under pope only the index can show a curve. Set indexSelectivity: true, or use model depletion',
    );
  }
  if (indexSelectivity && (!hasCurve(model) || selectivity === 'flat')) {
    throw settingError(
      ['indexSelectivity'],
      'needs a logistic or dome curve, in model selectivity or f-deviations',
    );
  }
  if (selectivity !== undefined && selectivity !== 'flat' && !hasCurve(model))
    throw settingError(['selectivity'], `model ${model} has no curve; selectivity and f-deviations do`);
  if (!window) return;
  if (window[0] === window[1]) throw settingError(['window'], 'expected at least two months');
  if (firstMonth !== undefined && stepOf(window[0], firstMonth) > stepOf(window[1], firstMonth)) {
    throw settingError(
      ['window'],
      `runs across the start of the season in ${monthName(firstMonth)}; expected months of one season`,
    );
  }
}

/** Notices of the settings that were given but mean nothing to this model. */
export function idleSettings(settings: DepletionSettings, model: ModelName): string[] {
  const isUsed = {
    catchUnit: model !== 'catch-rate',
    catchSd: predictsCatch(model, settings),
    deviationSd: model === 'f-deviations',
  };
  const under = settings.catchEquation === 'pope' ? ' under pope' : '';
  return (['catchUnit', 'catchSd', 'deviationSd'] as const)
    .filter((name) => settings[name] !== undefined && !isUsed[name])
    .map((name) => `${name} has no effect in model ${model}${under}.`);
}
