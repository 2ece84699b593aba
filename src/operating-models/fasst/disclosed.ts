// What the FASST estimator may assume, and what its parameters are scored against.
import { isList, isTree, splitPath } from '../../settings/tree.js';
import type { Layout } from './layout.js';
import type { FasstSettings, MovementRates } from './settings.js';

/** The settings with the grid resolved, and `mixing` taken into the rates that it multiplies. */
export function disclosedSettings(settings: FasstSettings, { grid }: Layout): FasstSettings {
  const times = (rate: MovementRates['rate']): MovementRates['rate'] =>
    typeof rate === 'number'
      ? settings.mixing * rate
      : [settings.mixing * rate[0], settings.mixing * rate[1]];
  const mixed = <Rates extends MovementRates>(rates: Rates): Rates => ({
    ...rates,
    rate: times(rates.rate),
    ...(rates.seasonal && { seasonal: { ...rates.seasonal, rate: times(rates.seasonal.rate) } }),
  });
  const borders = Object.entries(settings.movement).map(
    ([name, border]) =>
      [name, { ...mixed(border), ...(border.juveniles && { juveniles: mixed(border.juveniles) }) }] as const,
  );
  return {
    ...settings,
    grid: { from: grid.from, to: grid.from + grid.cells * grid.width, width: grid.width },
    movement: Object.fromEntries(borders),
    mixing: 1,
  };
}

/** Every number by its dotted path, but for those that `changes` leaves without one true value. */
export function trueParameters(disclosed: FasstSettings): Map<string, number> {
  const changing = Object.values(disclosed.changes).map(({ setting }) =>
    setting === 'mixing' ? 'movement' : splitPath(setting).join('.'),
  );
  const numbersIn = (value: unknown, path: readonly string[]): [string, number][] => {
    const name = path.join('.');
    if (changing.includes(name)) return [];
    if (typeof value === 'number') return [[name, value]];
    if (!isTree(value) && !isList(value)) return [];
    return Object.entries(value).flatMap(([key, inner]) => numbersIn(inner, [...path, key]));
  };
  return new Map(numbersIn(disclosed, []));
}
