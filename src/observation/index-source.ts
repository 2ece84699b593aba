import {
  lognormalMultiplier,
  logSdOf,
  nextAutocorrelated,
  normalSequence,
} from '../numerics/random-streams.js';
import type { StockStructure, View } from '../operating-models/operating-model.js';
import { settingError, under } from '../settings/input-error.js';
import { suggest } from '../settings/suggest.js';
import { checkSchedule, isObserved, positionOf, strataOf } from './schedule.js';
import { type IndexSettings, toldCv } from './settings.js';
import type { Plan, Source } from './source.js';

export function viewOf(
  name: string,
  { fleet, selectivity, timing }: IndexSettings,
  { fleets }: StockStructure,
): View {
  if (selectivity) return { gear: selectivity, timing };
  const gear = fleet === undefined && fleets.length === 1 ? 0 : fleets.indexOf(fleet ?? name);
  if (gear >= 0) return { gear, timing };
  if (fleet !== undefined) throw settingError(['fleet'], `no such fleet. ${suggest(fleet, fleets)}`);
  throw settingError([], `give a selectivity, for a survey, or a fleet. ${suggest(name, fleets)}`);
}

/**
 * I = q (1 + creep)^t q_fleet B^hyperstability x a lognormal AR(1) error of mean 1,
 * where B is the abundance that the gear selects and t counts years from the start of the simulation.
 */
export function indexSource(name: string, { stock, settings, inYear }: Plan): Source {
  const { structure } = stock;
  const written = settings.indices[name];
  const { selectivity, unit } = written;
  viewOf(name, written, structure);
  if (selectivity)
    under(['selectivity'], () => {
      stock.checkSurvey(selectivity);
    });
  if (unit === 'numbers' && !structure.countsFish)
    throw settingError(['unit'], 'the operating model counts no fish');
  checkSchedule(written, structure);
  const strata = under(['months'], () => strataOf(written.months, structure));
  return (streams) => {
    const innovations = normalSequence(streams('index', name));
    const errors: number[] = [];
    return (truth, records) => {
      const { year } = truth;
      const index = inYear(year).indices[name];
      if (!isObserved(index, structure, year, streams, ['index', name])) return;
      const view = viewOf(name, index, structure);
      const gearCatchability = typeof view.gear === 'number' ? truth.catchability(view.gear) : 1;
      const catchability =
        index.catchability * gearCatchability * (1 + index.creep) ** (year - structure.years[0]);
      for (const stratum of strata) {
        // The error runs on through the gaps, so a missing year moves no other.
        const position = positionOf(structure, year, stratum);
        while (errors.length <= position) {
          errors.push(nextAutocorrelated(errors.at(-1), index.autocorrelation, innovations(errors.length)));
        }
        const expected = catchability * truth.seen(view, stratum).total(unit) ** index.hyperstability;
        const value = expected * lognormalMultiplier(logSdOf(index.cv), errors[position]);
        if (value === 0) {
          records.notices.add(`The index "${name}" saw no fish at least once, and has no value there.`);
          continue;
        }
        const cv = toldCv(index);
        records.index.push({ year, month: stratum.month, index: name, value, cv, unit });
      }
    };
  };
}
