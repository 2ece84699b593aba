import { range } from 'd3-array';
import type { StockStructure, View } from '../operating-models/operating-model.js';
import { settingError, under } from '../settings/input-error.js';
import { suggest } from '../settings/suggest.js';

/** A zone, or with neither number nor name the whole stock. */
export interface Place {
  readonly zone?: number;
  readonly name?: string;
  /** The end of the name of its random stream. */
  readonly key: readonly string[];
}

const WHOLE_STOCK: Place = { key: [] };

/** The places that get a record of their own. */
export function placesOf(
  { byZone, zone }: { byZone: boolean; zone?: string },
  gear: View['gear'],
  structure: StockStructure,
): Place[] {
  if (byZone && zone !== undefined) throw settingError([], 'give byZone or zone, not both');
  if (zone !== undefined) return [under(['zone'], () => placeNamed(zone, gear, structure))];
  return byZone ? under(['byZone'], () => groundsOf(gear, structure)) : [WHOLE_STOCK];
}

/** The zones that a gear reaches: for a survey, all of them. */
export function groundsOf(gear: View['gear'], { zones, fishingGrounds }: StockStructure): Place[] {
  if (!zones) throw settingError([], 'the operating model has no zones');
  const reached = typeof gear === 'number' && fishingGrounds ? fishingGrounds[gear] : range(zones.length);
  return reached.map((zone) => ({ zone, name: zones[zone], key: [zones[zone]] }));
}

export function placeNamed(name: string, gear: View['gear'], structure: StockStructure): Place {
  const grounds = groundsOf(gear, structure);
  const place = grounds.find((ground) => ground.name === name);
  if (place) return place;
  const { zones = [] } = structure;
  if (!zones.includes(name)) throw settingError([], `no such zone. ${suggest(name, zones)}`);
  throw settingError(
    [],
    `the fleet does not fish in "${name}", only in ${grounds.flatMap(({ key }) => key).join(', ')}`,
  );
}
