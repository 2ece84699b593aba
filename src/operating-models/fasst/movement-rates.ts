import { seasonalWave } from '../../biology/seasonal-wave.js';
import { settingError } from '../../settings/input-error.js';
import { suggest } from '../../settings/suggest.js';
import { atCentres } from '../../transport/length-grid.js';
import type { Route } from '../../transport/movement-kernel.js';
import type { Layout } from './layout.js';
import type { FasstSettings, MovementRates } from './settings.js';

/** Rates per year between adjacent zones in a calendar month. A cell's mature share moves as adults do. */
export function movementRoutes(
  { movement, mixing }: FasstSettings,
  { grid, zones }: Layout,
  maturity: Float64Array,
  month: number,
): Route[] {
  if (mixing !== 1 && Object.keys(movement).length === 0)
    throw settingError(['mixing'], 'has no movement to multiply');
  const borders = new Map<string, string>();
  return Object.entries(movement).flatMap(([name, border]) => {
    const refuse = (reason: string): Error => settingError(['movement', name, 'between'], reason);
    const ends = border.between.map((zone) => {
      if (!zones.includes(zone)) throw refuse(`no zone is called "${zone}". ${suggest(zone, zones)}`);
      return zones.indexOf(zone);
    });
    if (ends[0] === ends[1]) throw refuse('expected two different zones');
    const pair = ends.toSorted().join();
    if (borders.has(pair)) throw refuse(`these zones are already joined by "${borders.get(pair) ?? ''}"`);
    borders.set(pair, name);
    return [0, 1].map((side) => {
      const [adults, juveniles] = [border, border.juveniles ?? border].map((rates) => {
        const rate = mixing * rateFrom(rates, side, month);
        return atCentres(grid, (length) => rate * (length / rates.referenceLength) ** rates.lengthExponent);
      });
      const byCell = juveniles.map((rate, cell) => rate + maturity[cell] * (adults[cell] - rate));
      return { from: ends[side], to: ends[1 - side], byCell };
    });
  });
}

/** T = steady + seasonal x max(w, 0) from the first zone, and with max(-w, 0) from the second. */
function rateFrom({ rate, seasonal }: MovementRates, side: number, month: number): number {
  const onSide = (rates: MovementRates['rate']): number => (typeof rates === 'number' ? rates : rates[side]);
  if (!seasonal) return onSide(rate);
  return (
    onSide(rate) + onSide(seasonal.rate) * Math.max(0, (side === 0 ? 1 : -1) * seasonalWave(seasonal, month))
  );
}
