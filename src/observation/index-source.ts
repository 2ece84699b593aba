import {
  lognormalMultiplier,
  logSdOf,
  nextAutocorrelated,
  normalSequence,
} from '../numerics/random-streams.js';
import type { StockStructure } from '../operating-models/operating-model.js';
import { settingError, under } from '../settings/input-error.js';
import { checkGear, viewOf } from './gear.js';
import { placesOf } from './places.js';
import { checkSchedule, isObserved, positionOf, strataOf } from './schedule.js';
import { type IndexSettings, toldCv } from './settings.js';
import type { Plan, Source } from './source.js';

/**
 * I = q (1 + creep)^t q_fleet B^hyperstability x a lognormal AR(1) error of mean 1,
 * where B is the abundance that the gear selects and t counts years from the start of the simulation.
 */
export function indexSource(name: string, { stock, settings, inYear }: Plan): Source {
  const { structure } = stock;
  const written = settings.indices[name];
  const { unit } = written;
  const writtenView = viewOf(name, written, structure);
  checkGear(writtenView, stock);
  if (unit === 'numbers' && !structure.countsFish)
    throw settingError(['unit'], 'the operating model counts no fish');
  checkSchedule(written, structure);
  checkPooling(written, structure);
  if (written.selectivity && written.withoutFishing !== undefined)
    throw settingError(['withoutFishing'], "applies to a fleet's index, not to a survey");
  const times = under(['months'], () => strataOf(written.months, structure));
  const places = placesOf(written, writtenView.gear, structure);
  return (streams) => {
    const series = places.map((place) => ({
      place,
      innovations: normalSequence(streams('index', name, ...place.key)),
      errors: new Array<number>(),
    }));
    return (truth, records) => {
      const { year } = truth;
      const index = inYear(year).indices[name];
      if (!isObserved(index, structure, year, streams, ['index', name])) return;
      const view = viewOf(name, index, structure);
      const catchability = index.catchability * (1 + index.creep) ** (year - structure.years[0]);
      for (const { place, innovations, errors } of series) {
        for (const { month } of times) {
          const stratum = { month, zone: place.zone };
          if (
            typeof view.gear === 'number' &&
            !index.withoutFishing &&
            truth.effort(view.gear, stratum) === 0
          ) {
            records.notices.add(
              `The index "${name}" is a fleet's CPUE, and has no value where the fleet did not fish. ` +
                'Set its withoutFishing to observe it all the same.',
            );
            continue;
          }
          // The error runs on through the gaps, so a missing year moves no other.
          const position = positionOf(structure, year, stratum);
          while (errors.length <= position) {
            errors.push(nextAutocorrelated(errors.at(-1), index.autocorrelation, innovations(errors.length)));
          }
          const expected =
            catchability *
            truth.catchability(view, stratum, unit) *
            truth.seen(view, stratum).total(unit) ** index.hyperstability;
          const value = expected * lognormalMultiplier(logSdOf(index.cv), errors[position]);
          if (value === 0) {
            records.notices.add(`The index "${name}" saw no fish at least once, and has no value there.`);
            continue;
          }
          records.index.push({ year, month, zone: place.name, index: name, value, cv: toldCv(index), unit });
        }
      }
    };
  };
}

export function isZonal({ byZone, zone }: IndexSettings): boolean {
  return byZone || zone !== undefined;
}

/** Refuses a way of pooling that would have no effect. */
function checkPooling(index: IndexSettings, { zones }: StockStructure): void {
  const { pooling, selectivity, months, timing } = index;
  if (pooling === undefined) return;
  if (!zones) throw settingError(['pooling'], 'the operating model has no zones');
  if (selectivity) throw settingError(['pooling'], "applies to a fleet's index, not to a survey");
  if (isZonal(index) && (months !== undefined || timing !== 'mean'))
    throw settingError(['pooling'], 'each value covers one zone and at most one month, so nothing is pooled');
}
