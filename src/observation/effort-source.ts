import { fleetStrata } from './fleet-strata.js';
import { type EffortSettings, toldCv } from './settings.js';
import type { Plan, Source } from './source.js';

/** Reported effort = nominal effort x a lognormal error of mean 1. */
export function effortSource(written: EffortSettings, { stock: { structure }, inYear }: Plan): Source {
  const strataFrom = fleetStrata('effort', written, structure);
  return (streams) => {
    const strata = strataFrom(streams);
    return (truth, records) => {
      const { year } = truth;
      const errors = inYear(year).effort ?? written;
      for (const stratum of strata) {
        const { fleet, month, zoneName, error } = stratum;
        const effort = truth.effort(fleet, stratum) * error(year, errors.cv);
        records.effort.push({
          year,
          month,
          zone: zoneName,
          fleet: structure.fleets[fleet],
          effort,
          cv: toldCv(errors),
        });
      }
    };
  };
}
