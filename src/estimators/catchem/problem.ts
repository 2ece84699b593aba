// The data and settings, checked against each other and arranged as the model reads them.
import { range } from 'd3-array';
import { UNNAMED_FLEET, type DataSet, type IndexRecord } from '../../data/data-set.js';
import { InputError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import { suggest } from '../../settings/suggest.js';
import { biologyOf, type Biology } from './biology.js';
import { selectivitiesOf, type Gear } from './blocks.js';
import { NO_CATCH, yearlyCatches, type YearCatch } from './catches.js';
import { checkCombinations, checkFleetNames } from './check-settings.js';
import type { Curve } from './curve.js';
import { indicesAtStartOf, indicesOf, type Index } from './indices.js';
import { observationsOf, type Observations } from './observations.js';
import { ageRangeOf, yearlySamples, type Sample } from './samples.js';
import { named, type CatchemSettings, type FleetSettings } from './settings.js';

/** Lists are by year. */
export interface Fleet {
  readonly name: string;
  readonly catches: readonly YearCatch[];
  /** Whether it has an f above 0. */
  readonly fishes: readonly boolean[];
  /** Positions in the problem's curves. */
  readonly curveIn: readonly number[];
  /** By age, in kg. */
  readonly catchMass?: readonly number[];
}

export interface Problem extends Observations {
  readonly settings: CatchemSettings;
  readonly biology: Biology;
  /** Those of the catch and, if an index sees its start, the next. Nothing is fished in that one, or reported of it. */
  readonly years: readonly number[];
  readonly catchYears: readonly number[];
  readonly fleets: readonly Fleet[];
  readonly curves: readonly Curve[];
}

export function problemOf(
  data: DataSet,
  settings: CatchemSettings,
  withheld: readonly IndexRecord[],
  notices: string[],
): Problem {
  checkCombinations(settings);
  const { years: catchYears, byFleet } = yearlyCatches(data.catch ?? [], settings, notices);
  const names = [...byFleet.keys()];
  checkFleetNames(settings, names);
  const lastYear = catchYears[catchYears.length - 1];
  const late = indicesAtStartOf(lastYear + 1, data.index ?? [], settings);
  const years = late.length > 0 ? [...catchYears, lastYear + 1] : catchYears;
  const table = data.ages ?? [];
  const biology = biologyOf(settings, table, notices);
  const lateSurveys = late.filter((name) => !names.includes(name));
  const samples = yearlySamples(table, catchYears, lateSurveys, biology, notices);
  const unnamed = samples.get(UNNAMED_FLEET);
  if (unnamed && names.length === 1 && !samples.has(names[0])) {
    samples.set(names[0], unnamed).delete(UNNAMED_FLEET);
    notices.push(`The age samples name no fleet, and are taken as those of ${quote(names[0])}.`);
  }
  const context = {
    years: catchYears,
    fleets: names,
    sampled: [...samples.keys()],
    withheld: withheld.map(({ index }) => index),
  };
  const indices = indicesOf(data.index ?? [], settings, context, notices);
  const surveys = indices.filter(({ fleet }) => fleet === undefined);
  checkSampled(context.sampled, names, indices, settings, notices);

  const flatFrom = settings.fleets ? 'none' : 'auto';
  const fishing = [...byFleet].map(([name, catches]) => {
    const fishes = fishingYears(name, catches, samples.get(name) ?? [], notices);
    return {
      name,
      catches: years.map((_, year) => catches.at(year) ?? NO_CATCH),
      fishes: years.map((_, year) => fishes.at(year) ?? false),
    };
  });
  const gears: Gear[] = [
    ...fishing.map(({ name, fishes }): Gear => {
      const own = named(settings.fleets, name);
      if (!own)
        notices.push(`Fleet ${quote(name)} has no settings, so it has one selectivity for all years.`);
      const indexed = indices.filter(({ fleet }) => fleet === name).flatMap((index) => yearsOf(index, years));
      return {
        name,
        kind: 'fleet',
        settings: { flatFrom, ...own },
        samples: (samples.get(name) ?? []).filter(({ year }) => fishes[year]),
        activeYears: [...range(years.length).filter((year) => fishes[year]), ...indexed],
      };
    }),
    ...surveys.map((survey): Gear => ({
      name: survey.name,
      kind: 'survey',
      settings: { flatFrom, ...curveSettingsOf(survey) },
      samples: names.includes(survey.name) ? [] : (samples.get(survey.name) ?? []),
      activeYears: yearsOf(survey, years),
    })),
  ];

  // No block starts after the last catch.
  const frame = {
    years: years.map((year) => Math.min(year, lastYear)),
    ...ageRangeOf(table, biology.ages),
    adapts: settings.unobserved === 'adapt',
  };
  const { curves, curveIn } = selectivitiesOf(gears, frame, notices);
  const fleets = fishing.map((fleet, position) => ({
    ...fleet,
    curveIn: curveIn[position],
    catchMass: gears[position].settings.catchMass ?? settings.catchMass ?? settings.mass,
  }));
  const stock = { settings, biology, years, catchYears, fleets, curves };
  return { ...stock, ...observationsOf(stock, gears, curveIn, indices, notices) };
}

/** A missing catch is fished, unless it has no age sample and the nearest known catches are 0. */
function fishingYears(
  name: string,
  catches: readonly YearCatch[],
  samples: readonly Sample[],
  notices: string[],
): boolean[] {
  const isKnown = ({ amount }: YearCatch): boolean => amount !== null;
  const hasCatch = catches.some(({ amount }) => amount);
  const fishes = catches.map(({ amount }, year) => {
    if (amount !== null) return amount > 0;
    if (!hasCatch) throw new InputError(`catch: fleet ${quote(name)} has missing catches and none above 0.`);
    const nearest = [catches.slice(0, year).findLast(isKnown), catches.slice(year).find(isKnown)];
    if (nearest.some((known) => known?.amount) || samples.some((sample) => sample.year === year)) return true;
    notices.push(`A missing catch of fleet ${quote(name)} whose nearest known catches are 0 is taken as 0.`);
    return false;
  });
  if (samples.some(({ year }) => !fishes[year]))
    notices.push(`Age samples of fleet ${quote(name)} from years without a catch are left out.`);
  return fishes;
}

function checkSampled(
  sampled: readonly string[],
  fleets: readonly string[],
  indices: readonly Index[],
  settings: CatchemSettings,
  notices: string[],
): void {
  const known = [...fleets, ...indices.flatMap(({ name, fleet }) => (fleet === undefined ? name : []))];
  for (const name of sampled.filter((candidate) => !known.includes(candidate))) {
    if (!named(settings.indices, name) || indices.some((index) => index.name === name))
      throw new InputError(`ages: ${quote(name)} is neither a fleet nor a survey. ${suggest(name, known)}`);
    notices.push(`The age samples of ${quote(name)} are left out with its index.`);
  }
}

function curveSettingsOf({ settings: { selectivity, ages, referenceAge, flatFrom } }: Index): FleetSettings {
  return Array.isArray(selectivity)
    ? { selectivity }
    : { ages, referenceAge, ...(flatFrom !== undefined && { flatFrom }) };
}

function yearsOf({ series }: Index, [firstYear]: readonly number[]): number[] {
  return series.flatMap(({ years }) => years.map((year) => year - firstYear));
}
