import { range } from 'd3-array';
import { patternOf } from '../fleet-pattern.js';
import type { OperatingModel, Stock, StockStructure } from '../operating-model.js';
import { describeStock } from './biology.js';
import { driftOf, hasLengthWalks, withPower } from './drift.js';
import { layoutAges, lowerEdges } from './layout.js';
import { byCell, checkSome } from './length-curves.js';
import { type Origin, originOf } from './origin.js';
import { type FasstParameters, fasstParameters, type Reference, referenceOf } from './parameters.js';
import { fasstSchema, type FasstSettings } from './settings.js';
import { FasstSimulation } from './simulation.js';

export const fasst: OperatingModel<FasstSettings> = {
  type: 'fasst',
  description:
    'Numbers by length and zone, month by month, with continuous growth, movement and drifting catchability.',
  settings: fasstSchema,
  create(settings, demands = { ages: false, exactAges: false }) {
    const stock = fasstParameters(settings, demands);
    return {
      structure: structureOf(stock),
      checkSurvey(selectivity) {
        const { grid } = stock.layout;
        checkSome(byCell(selectivity, grid), grid, Infinity, 'selects no fish');
      },
      describe: () => describeStock(stock),
      start: starter(stock),
    };
  },
};

function structureOf({ settings, layout, years }: FasstParameters): StockStructure {
  const classes = layoutAges(layout);
  return {
    years,
    monthly: true,
    fleets: Object.keys(settings.fleets),
    zones: layout.zones,
    fishingGrounds: Object.values(settings.fleets).map(({ zones }) =>
      range(layout.zones.length).filter((zone) => !zones || Object.hasOwn(zones, layout.zones[zone])),
    ),
    countsFish: true,
    ages: classes && range(settings.maxAge + 1),
    lengthClasses: lowerEdges(layout.grid),
    exactAges:
      classes?.months === 1
        ? range(classes.count).map((months) => Math.min(settings.maxAge, (months + 0.5) / 12))
        : undefined,
    carriesTags: settings.growth.by === 'length',
  };
}

/** Replicates share their origin and reference points, as far as chance leaves them the same. */
function starter(stock: FasstParameters): Stock['start'] {
  const { settings, layout, inYear, years } = stock;
  const sharesRates = !hasLengthWalks(settings);
  const shared: { origin?: Origin; key?: string; reference?: Reference } = {};
  return (streams) => {
    const drift = driftOf(settings, layout, inYear, streams);
    const kept = sharesRates ? shared : {};
    const origin = (kept.origin ??= originOf(stock, drift));
    const referenceFor = (efforts?: Float64Array): Reference => {
      const power = drift.power(years[1]);
      const rates = withPower(drift.overLength(inYear(years[1]), years[1]), power);
      const pattern = patternOf(rates, efforts);
      const key = [...pattern, ...power].join();
      if (kept.key !== key || !kept.reference) {
        kept.reference = referenceOf(layout, {
          rates,
          anchor: origin.anchor,
          pattern,
          near: stock.nominalMsy(),
        });
        kept.key = key;
      }
      return kept.reference;
    };
    return new FasstSimulation(stock, { streams, drift, origin, referenceFor });
  };
}
