import type { StockStructure, View } from '../operating-models/operating-model.js';
import { settingError, under } from '../settings/input-error.js';
import { checkGear, fleetNumber, viewOf } from './gear.js';
import { groundsOf, type Place, placeNamed } from './places.js';
import { checkSchedule, isObserved, monthsOf } from './schedule.js';
import type { TagSettings } from './settings.js';
import type { Plan, Source } from './source.js';
import type { Programme, Season } from './tag-programme.js';
import { release } from './tag-releases.js';
import { follow } from './tag-returns.js';

/** Tagging takes no fish from the stock: each group is carried beside it, under the same rates. */
export function tagSource(name: string, { stock, settings, inYear, lengthClasses }: Plan): Source {
  const { structure } = stock;
  const { zones } = structure;
  if (!structure.carriesTags || !lengthClasses || !zones)
    throw settingError([], 'the operating model carries no tags; use type: fasst, with growth by length');
  const written = settings.tags[name];
  const view = viewOf(name, { ...written, timing: 0 }, structure);
  checkGear(view, stock);
  checkSchedule(written, structure);
  checkReporting(written, structure);
  const months = under(['months'], () => monthsOf(written.months, structure));
  const places = under(['zones'], () => releasePlaces(written, view, structure));
  const zoneNames = zones.length > 1 ? zones : [undefined];
  const programme: Programme = { name, structure, lengthClasses, places, zoneNames };
  return (streams) => {
    return (truth, records) => {
      const groups = records.tagGroups.get(name) ?? [];
      const season: Season = {
        ...programme,
        settings: inYear(truth.year).tags[name],
        truth,
        streams,
        records,
      };
      for (const group of groups) follow(season, group, 1);
      if (isObserved(season.settings, structure, truth.year, streams, ['tags', name])) {
        for (const month of months) {
          const group = release(season, month);
          if (!group) continue;
          follow(season, group, month);
          groups.push(group);
        }
      }
      records.tagGroups.set(
        name,
        groups.filter(({ monthsLeft, unreturned }) => monthsLeft > 0 && unreturned.actual > 0),
      );
    };
  };
}

function releasePlaces({ zones }: TagSettings, { gear }: View, structure: StockStructure): Place[] {
  const twice = zones?.find((zone, at) => zones.indexOf(zone) < at);
  if (twice !== undefined) throw settingError([], `"${twice}" is listed twice`);
  return zones?.map((zone) => placeNamed(zone, gear, structure)) ?? groundsOf(gear, structure);
}

function checkReporting({ reporting }: TagSettings, structure: StockStructure): void {
  if (typeof reporting === 'number') return;
  for (const fleet of Object.keys(reporting))
    under(['reporting', fleet], () => fleetNumber(fleet, structure));
  const missing = structure.fleets.find((fleet) => !Object.hasOwn(reporting, fleet));
  if (missing !== undefined)
    throw settingError(['reporting'], `expected a rate for every fleet, but "${missing}" has none`);
}
