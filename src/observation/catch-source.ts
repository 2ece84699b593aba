import { KG_PER_TONNE } from '../biology/growth.js';
import { lognormalMultiplier, logSdOf, normalSequence } from '../numerics/random-streams.js';
import { settingError, under } from '../settings/input-error.js';
import { suggest } from '../settings/suggest.js';
import { checkMissingYears, positionOf, strataOf } from './schedule.js';
import { toldCv } from './settings.js';
import type { Plan, Source } from './source.js';

/** Reported catch = true catch x (1 - underReporting) x a lognormal error of mean 1. */
export function catchSource({ stock: { structure }, settings, inYear }: Plan): Source {
  const { unit, monthly, fleets, missingYears = [] } = settings.catch;
  if (unit === 'numbers' && !structure.countsFish)
    throw settingError(['unit'], 'the operating model counts no fish');
  checkMissingYears(missingYears, structure);
  for (const [name, own] of Object.entries(fleets)) {
    under(['fleets', name], () => {
      if (!structure.fleets.includes(name))
        throw settingError([], `no such fleet. ${suggest(name, structure.fleets)}`);
      checkMissingYears(own.missingYears ?? [], structure);
    });
  }
  const strata = under(['monthly'], () => strataOf(monthly ? 'all' : undefined, structure));
  const scale = unit === 'kg' ? KG_PER_TONNE : 1;
  return (streams) => {
    const noise = structure.fleets.map((fleet) => normalSequence(streams('catch', fleet)));
    return (truth, records) => {
      const { year } = truth;
      const common = inYear(year).catch;
      structure.fleets.forEach((fleet, number) => {
        const errors = Object.hasOwn(common.fleets, fleet) ? { ...common, ...common.fleets[fleet] } : common;
        const cv = toldCv(errors);
        for (const stratum of strata) {
          const caught = scale * truth.caught(number, stratum).total(unit === 'numbers' ? 'numbers' : 'mass');
          const error = lognormalMultiplier(
            logSdOf(errors.cv),
            noise[number](positionOf(structure, year, stratum)),
          );
          const reported = errors.missingYears?.includes(year)
            ? null
            : caught * (1 - errors.underReporting) * error;
          records.catch.push({ year, month: stratum.month, fleet, catch: reported, unit, cv });
        }
      });
    };
  };
}
