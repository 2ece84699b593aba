import { curveOf } from '../biology/curve.js';
import type { KnownBiology } from '../data/known-biology.js';
import { viewOf } from '../observation/gear.js';
import { type ObservationSettings, toldCv } from '../observation/settings.js';
import type { Stock } from '../operating-models/operating-model.js';

/** All but the production curve, which depends on a replicate's last fleet pattern. */
export function knownBiologyOf(
  stock: Stock,
  observation: ObservationSettings,
): Omit<KnownBiology, 'production'> {
  const description = stock.describe?.();
  const { structure } = stock;
  const catchCvs = new Set(
    structure.fleets.map((fleet) => toldCv({ ...observation.catch, ...observation.catch.fleets[fleet] })),
  );
  return {
    stock: description?.biology,
    fasst: stock.fasstSettings && { model: stock.fasstSettings, observation },
    catchCv: catchCvs.size === 1 ? [...catchCvs][0] : undefined,
    indices: Object.entries(observation.indices).map(([name, index]) => {
      const { gear, timing } = viewOf(name, index, structure);
      const common = { name, timing, unit: index.unit, cv: toldCv(index) };
      if (typeof gear === 'number') return { ...common, fleet: structure.fleets[gear] };
      const curve = curveOf(gear, structure.ages ?? []);
      return {
        ...common,
        selectivityAtAge: description?.selectivityAtAge(gear, timing),
        selectivityAtLength: curve.by === 'length' ? curve.at : undefined,
      };
    }),
  };
}
