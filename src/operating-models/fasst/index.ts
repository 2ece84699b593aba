import { range } from 'd3-array';
import { type Scheme, timeOfDeaths } from '../../transport/scheme.js';
import { patternOf } from '../fleet-pattern.js';
import type { Demands, OperatingModel, Stock, StockStructure } from '../operating-model.js';
import { describeStock } from './biology.js';
import { driftOf, hasLengthWalks, withPower } from './drift.js';
import { growthByZone } from './growth-rates.js';
import { lowerEdges } from './layout.js';
import { byCell, checkSome } from './length-curves.js';
import { schemeWarnings } from './negative-cells.js';
import { type Origin, originOf } from './origin.js';
import { type FasstParameters, fasstParameters, type Reference, referenceOf } from './parameters.js';
import { resolutionOf } from './resolution.js';
import { fasstSchema, type FasstSettings } from './settings.js';
import { FasstSimulation } from './simulation.js';

export const fasst: OperatingModel<FasstSettings> = {
  type: 'fasst',
  description:
    'Numbers by length and zone, month by month, with continuous growth, movement and drifting catchability.',
  settings: fasstSchema,
  create: (settings, demands) => stockOf(settings, demands),
};

/** The model for settings whose `scheme.module` holds this scheme. */
export function fasstUnder(loaded: Scheme): OperatingModel<FasstSettings> {
  return { ...fasst, create: (settings, demands) => stockOf(settings, demands, loaded) };
}

function stockOf(
  settings: FasstSettings,
  demands: Demands = { ages: false, exactAges: false },
  loaded?: Scheme,
): Stock {
  const stock = fasstParameters(settings, demands, loaded);
  return {
    structure: structureOf(stock),
    checkSurvey(selectivity) {
      const { grid } = stock.layout;
      checkSome(byCell(selectivity, grid), grid, Infinity, 'selects no fish');
    },
    rangeOf(curve) {
      const { grid } = stock.layout;
      const longest = Math.max(...growthByZone(settings).map(({ linf }) => linf));
      const values = byCell(curve, grid).filter((_, cell) => grid.from + cell * grid.width < longest);
      return [Math.min(...values), Math.max(...values)];
    },
    describe: () => describeStock(stock),
    fasstSettings: stock.disclosed,
    resolution: resolutionOf(stock),
    notices: schemeWarnings(stock.layout.stepper.scheme),
    start: starter(stock),
  };
}

function structureOf({ settings, layout, years, finalYear }: FasstParameters): StockStructure {
  const allClasses = [layout.classes, ...layout.sampledClasses];
  // Lie splitting fishes at the month's end. Strang fishes at both ends, and so on fish half a month younger.
  const exactAge = (months: number): number =>
    Math.max(0.5, months + timeOfDeaths(layout.stepper.scheme) - 0.5) / 12;
  return {
    years,
    lastYear: finalYear,
    monthly: true,
    fleets: Object.keys(settings.fleets),
    zones: layout.zones,
    fishingGrounds: Object.values(settings.fleets).map(({ zones }) =>
      range(layout.zones.length).filter((zone) => !zones || Object.hasOwn(zones, layout.zones[zone])),
    ),
    countsFish: true,
    ages: allClasses.some(({ count }) => count > 1) ? range(settings.maxAge + 1) : undefined,
    lengthClasses: lowerEdges(layout.grid),
    exactAges: allClasses.some(({ months }) => months === 1)
      ? [...range(12 * settings.maxAge).map(exactAge), settings.maxAge]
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
    const referenceFor = (efforts?: Float64Array, year = years[1]): Reference => {
      const power = drift.power(year);
      const rates = withPower(drift.overLength(inYear(year), year), power);
      const pattern = patternOf(rates, efforts);
      const key = [year, ...pattern, ...power].join();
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
    return FasstSimulation.start(stock, { streams, drift, origin, referenceFor });
  };
}
