import { KG_PER_TONNE } from '../biology/growth.js';
import { settingError, under } from '../settings/input-error.js';
import { fleetStrata } from './fleet-strata.js';
import { fleetNumber } from './gear.js';
import { checkMissingYears } from './schedule.js';
import { toldCv } from './settings.js';
import type { Plan, Source } from './source.js';

/** Reported catch = true catch x (1 - underReporting) x a lognormal error of mean 1. */
export function catchSource({ stock: { structure }, settings, inYear }: Plan): Source {
  const { unit, fleets, missingYears = [] } = settings.catch;
  if (unit === 'numbers' && !structure.countsFish)
    throw settingError(['unit'], 'the operating model counts no fish');
  checkMissingYears(missingYears, structure);
  for (const [name, own] of Object.entries(fleets)) {
    under(['fleets', name], () => {
      fleetNumber(name, structure);
      checkMissingYears(own.missingYears ?? [], structure);
    });
  }
  const strataFrom = fleetStrata('catch', settings.catch, structure);
  const scale = unit === 'kg' ? KG_PER_TONNE : 1;
  return (streams) => {
    const strata = strataFrom(streams);
    return (truth, records) => {
      const { year } = truth;
      const common = inYear(year).catch;
      const byFleet = structure.fleets.map((fleet) =>
        Object.hasOwn(common.fleets, fleet) ? { ...common, ...common.fleets[fleet] } : common,
      );
      const masses = structure.fleets.map(() => 0);
      for (const stratum of strata) {
        const { fleet, month, zoneName, error } = stratum;
        const errors = byFleet[fleet];
        const caught = truth.caught(fleet, stratum);
        const mass = caught.total('mass');
        const reportOf = (amount: number): number =>
          amount * (1 - errors.underReporting) * error(year, errors.cv);
        const isMissing = errors.missingYears?.includes(year);
        masses[fleet] = isMissing
          ? (records.reportedMasses.at(-1)?.[fleet] ?? 0)
          : masses[fleet] + reportOf(mass);
        records.catch.push({
          year,
          month,
          zone: zoneName,
          fleet: structure.fleets[fleet],
          catch: isMissing ? null : reportOf(unit === 'numbers' ? caught.total('numbers') : scale * mass),
          unit,
          cv: toldCv(errors),
        });
      }
      records.reportedMasses.push(masses);
    };
  };
}
