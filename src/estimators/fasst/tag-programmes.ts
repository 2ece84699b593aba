import { group } from 'd3-array';
import type { TagRecord } from '../../data/data-set.js';
import type { Variable } from '../../numerics/tape.js';
import { add } from '../../numerics/tape-arithmetic.js';
import { once } from '../../numerics/once.js';
import { settingError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import { suggest } from '../../settings/suggest.js';
import { type Context, PHASES } from './context.js';
import { scaled } from './operations.js';
import type { Usual } from './parameters.js';

export interface Programme {
  /** Each group's records. */
  readonly groups: readonly (readonly TagRecord[])[];
  readonly initialSurvival: Variable;
  /** Added to Z over a month. */
  readonly loss: Variable;
  /** By fleet. */
  readonly reporting: readonly Variable[];
}

/** A group belongs to the only programme, or else to the longest name that starts its own. */
export function programmesOf(context: Context, records: readonly TagRecord[]): Programme[] {
  const { tape, parameters, settings, effort, notices } = context;
  const written = settings.tags ?? {};
  const names = Object.keys(written).sort((left, right) => right.length - left.length);
  const programmeOf = ({ group: name }: TagRecord): string => {
    if (names.length <= 1) return names.at(0) ?? '';
    const found = names.find((programme) => name.startsWith(programme));
    if (found === undefined)
      throw settingError(['tags'], `no programme's name starts that of the group ${quote(name)}`);
    return found;
  };
  const byProgramme = group(records, programmeOf, (record) => record.group);
  if (names.length === 0 && records.length > 0)
    notices.add('No tag is taken to be lost or to go unreported; the setting `tags` can say otherwise.');
  for (const name of names.filter((other) => !byProgramme.has(other)))
    notices.add(`No tags of the programme ${quote(name)} are fitted, so its settings are not used.`);
  const share: Usual = { phase: PHASES.rates, fixed: 1, bounds: (start) => [start / 100, 1] };
  const rate: Usual = { phase: PHASES.drift, fixed: 0 };
  return [...byProgramme].map(([name, groups]) => {
    const own = names.length > 0 ? written[name] : {};
    const { fleetReporting = {} } = own;
    const fleets = Object.keys(settings.fleets ?? {});
    const stranger = Object.keys(fleetReporting).find((fleet) => !fleets.includes(fleet));
    if (stranger !== undefined)
      throw settingError(
        ['tags', name, 'fleetReporting', stranger],
        `no such fleet. ${suggest(stranger, fleets)}`,
      );
    const scalar = (key: Exclude<keyof typeof own, 'fleetReporting'>, usual: Usual): Variable =>
      parameters.scalar(['tags', name, key], own[key], usual);
    const common = once(() => scalar('reporting', share));
    return {
      groups: [...groups.values()],
      initialSurvival: scalar('initialSurvival', share),
      loss: scaled(tape, add(tape, scalar('shedding', rate), scalar('tagMortality', rate)), 1 / 12),
      reporting: effort.fleets.map(({ name: fleet }) =>
        Object.hasOwn(fleetReporting, fleet)
          ? parameters.scalar(['tags', name, 'fleetReporting', fleet], fleetReporting[fleet], share)
          : common(),
      ),
    };
  });
}
