// In a study, fills what the settings leave out with the operating model's biology.
import type { KnownBiology, KnownFleet, KnownIndex, StockBiology } from '../../data/known-biology.js';
import { settingError } from '../../settings/input-error.js';
import { foldAges, type Fold } from '../fold-ages.js';
import { checkFleetNames } from './check-settings.js';
import {
  named,
  type CatchemSettings,
  type FleetSettings,
  type IndexSettings,
  type Timing,
} from './settings.js';

/** The start of a first block that covers the data whenever they begin. */
const EARLIEST_YEAR = 0;

/** CVs are left to the data's cv columns, which hold the told values for each row. */
export function assume(settings: CatchemSettings, { stock, indices }: KnownBiology): CatchemSettings {
  if (!stock) throw settingError([], 'needs an operating model with ages');
  checkFleetNames(
    settings,
    stock.fleets.map(({ name }) => name),
  );
  const [youngest, oldest] = [stock.ages[0], stock.ages[stock.ages.length - 1]];
  const ages = settings.ages ?? [youngest, oldest];
  if (ages[0] < youngest || ages[1] > oldest)
    throw settingError(['ages'], `expected ages within the stock's, ${youngest} to ${oldest}`);
  const plusGroup = settings.plusGroup ?? (stock.plusGroup || ages[1] < oldest);
  const fold = foldAges(stock, ages, plusGroup);
  const knowsCatchMass = (settings.mass ?? settings.catchMass) === undefined;
  const { naturalMortality = fold(stock.naturalMortality) } = settings;
  return {
    ...settings,
    ages,
    plusGroup,
    naturalMortality:
      naturalMortality === 'estimate' ? { estimate: fold(stock.naturalMortality) } : naturalMortality,
    mass: settings.mass ?? fold(stock.mass),
    maturity: settings.maturity ?? fold(stock.maturity, stock.mass),
    steepness: settings.steepness ?? stock.steepness,
    recruitmentCurve: settings.recruitmentCurve ?? stock.recruitmentCurve,
    unobserved: settings.unobserved ?? 'adapt',
    fleets: Object.fromEntries(
      stock.fleets.map((fleet) => {
        const own = withEras(named(settings.fleets, fleet.name) ?? {}, fleet);
        return [fleet.name, knowsCatchMass ? { catchMass: fold(fleet.catchMass), ...own } : own];
      }),
    ),
    indices: Object.fromEntries(
      indices.map((index) => {
        const own = withGear(named(settings.indices, index.name) ?? {}, index, stock, fold);
        const needsMass = knowsCatchMass && index.unit === 'mass' && (!own.fleet || own.timing !== 'mean');
        return [index.name, needsMass ? { mass: fold(massAt(stock, own.timing ?? 'mean')), ...own } : own];
      }),
    ),
  };
}

function withEras(own: FleetSettings, { eraStarts }: KnownFleet): FleetSettings {
  if (own.selectivity ?? own.sameAs) return own;
  const blocks = [...new Set([EARLIEST_YEAR, ...eraStarts])].map((from) => ({ from }));
  return { flatFrom: 'auto', ...(blocks.length > 1 && { blocks }), ...own };
}

function withGear(own: IndexSettings, index: KnownIndex, stock: StockBiology, fold: Fold): IndexSettings {
  const timed = { timing: index.timing, ...own };
  if (own.selectivity === 'estimate') return { flatFrom: 'auto', ...timed };
  if (own.selectivity !== undefined || own.fleet !== undefined) return timed;
  if (!index.selectivityAtAge) return { fleet: index.fleet, ...timed };
  const [youngest, ...older] = index.selectivityAtAge;
  return { selectivity: fold([youngest * shareBorn(stock, timed.timing), ...older]), ...timed };
}

/** The model has all recruits present from January. Those born during the year are taken to come evenly. */
function shareBorn({ mass }: StockBiology, timing: Timing): number {
  if (mass[0] > 0) return 1;
  return timing === 'mean' ? 0.5 : timing;
}

/** In a monthly stock, along the line through the mass at the start of the year and its mean, taken at mid-year. */
function massAt({ monthly, mass, meanMass }: StockBiology, timing: Timing): readonly number[] {
  if (timing === 'mean' || !monthly) return meanMass;
  return mass.map((start, age) => Math.max(0, start + 2 * timing * (meanMass[age] - start)));
}
