import type { Stock, StockStructure, View } from '../operating-models/operating-model.js';
import { settingError, under } from '../settings/input-error.js';
import { suggest } from '../settings/suggest.js';
import type { IndexSettings } from './settings.js';

export function fleetNumber(name: string, { fleets }: StockStructure): number {
  if (!fleets.includes(name)) throw settingError([], `no such fleet. ${suggest(name, fleets)}`);
  return fleets.indexOf(name);
}

/** Without a selectivity or a fleet, the gear is the fleet called `name`, or the only one. */
export function viewOf(
  name: string,
  {
    fleet,
    selectivity,
    timing,
    pooling,
  }: Pick<IndexSettings, 'fleet' | 'selectivity' | 'timing' | 'pooling'>,
  structure: StockStructure,
): View {
  if (selectivity) return { gear: selectivity, timing };
  if (fleet !== undefined)
    return { gear: under(['fleet'], () => fleetNumber(fleet, structure)), timing, pooling };
  const { fleets } = structure;
  const gear = fleets.length === 1 ? 0 : fleets.indexOf(name);
  if (gear >= 0) return { gear, timing, pooling };
  throw settingError([], `give a selectivity, for a survey, or a fleet. ${suggest(name, fleets)}`);
}

export function checkGear({ gear }: View, stock: Stock): void {
  if (typeof gear === 'number') return;
  under(['selectivity'], () => {
    stock.checkSurvey(gear);
  });
}
