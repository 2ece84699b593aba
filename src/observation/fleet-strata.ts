import {
  lognormalMultiplier,
  logSdOf,
  normalSequence,
  type RandomStreams,
} from '../numerics/random-streams.js';
import type { StockStructure, Stratum } from '../operating-models/operating-model.js';
import { under } from '../settings/input-error.js';
import { placesOf } from './places.js';
import { positionOf, strataOf } from './schedule.js';

/** What has one record of catch or effort each year. */
export interface FleetStratum extends Stratum {
  readonly fleet: number;
  readonly zoneName?: string;
  /** A lognormal multiplier of mean 1. */
  readonly error: (year: number, cv: number) => number;
}

/** Every fleet's months and zones. Each fleet has a stream of errors in each zone. */
export function fleetStrata(
  table: 'catch' | 'effort',
  { monthly, byZone }: { monthly: boolean; byZone: boolean },
  structure: StockStructure,
): (streams: RandomStreams) => FleetStratum[] {
  const times = under(['monthly'], () => strataOf(monthly ? 'all' : undefined, structure));
  const series = structure.fleets.flatMap((_, fleet) =>
    placesOf({ byZone }, fleet, structure).map((place) => ({ fleet, place })),
  );
  return (streams) =>
    series.flatMap(({ fleet, place }) => {
      const noise = normalSequence(streams(table, structure.fleets[fleet], ...place.key));
      return times.map((time) => ({
        fleet,
        month: time.month,
        zone: place.zone,
        zoneName: place.name,
        error: (year, cv) => lognormalMultiplier(logSdOf(cv), noise(positionOf(structure, year, time))),
      }));
    });
}
