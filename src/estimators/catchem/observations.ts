// Each datum, with the view of the stock that predicts it.
import { groups, range, sum } from 'd3-array';
import { KG_PER_TONNE } from '../../biology/growth.js';
import { InputError, settingError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import type { Gear } from './blocks.js';
import type { Index } from './indices.js';
import type { Problem } from './problem.js';
import type { Timing } from './settings.js';

/** The sum over ages of weight x selectivity x abundance. Years count from 0. */
export interface View {
  readonly year: number;
  readonly curve: number;
  /** By age. Without them, every fish counts as 1. */
  readonly weights?: readonly number[];
}

/** Its weights are in the unit of the catch. */
export interface CatchObservation extends View {
  readonly fleet: number;
  readonly observed: number;
  readonly variance: number;
}

export interface AgeObservation extends View {
  readonly name: string;
  readonly timing: Timing;
  /** Scaled down to the largest sample size. */
  readonly counts: readonly number[];
  /** Their sum. */
  readonly size: number;
}

/** Values that share one q. */
export interface IndexSeries {
  /** The index's name, with its zone if it has one. */
  readonly source: string;
  /** The same, with the first year of the block if the index has a q for each. */
  readonly name: string;
  readonly timing: Timing;
  readonly views: readonly View[];
  readonly values: readonly number[];
  readonly sds: readonly number[];
  /** Undefined for a year that this q does not cover. */
  readonly viewIn: (year: number) => View | undefined;
}

export interface Observations {
  readonly catches: readonly CatchObservation[];
  readonly samples: readonly AgeObservation[];
  readonly indices: readonly IndexSeries[];
}

type Stock = Omit<Problem, keyof Observations>;

export function observationsOf(
  stock: Stock,
  gears: readonly Gear[],
  curveIn: readonly (readonly number[])[],
  indices: readonly Index[],
  notices: string[],
): Observations {
  const gearOf = ({ name, fleet }: Index): number =>
    gears.findIndex(
      (gear) => gear.name === (fleet ?? name) && (gear.kind === 'survey') === (fleet === undefined),
    );
  const samples = gears.flatMap((gear, position) => {
    const survey = gear.kind === 'survey' ? indices.find(({ name }) => name === gear.name) : undefined;
    return ageObservations(stock, gear, curveIn[position], survey?.timing ?? 'mean', notices);
  });
  if (samples.length === 0)
    throw new InputError(
      'ages: no sample is from a gear that selects two ages, so cohorts cannot be told apart.',
    );
  const series = indices.flatMap((index) => indexSeries(stock, index, curveIn[gearOf(index)], notices));
  if (!series.some(({ values }) => values.length > 1))
    throw new InputError('index: no index has two values within the catch years, so the trend is unknown.');
  return { catches: catchObservations(stock), samples, indices: series };
}

function catchObservations(stock: Stock): CatchObservation[] {
  return stock.fleets.flatMap(({ name, catches, curveIn, catchMass }, fleet) => {
    const inUnit = { numbers: undefined, kg: catchMass, t: catchMass?.map((mass) => mass / KG_PER_TONNE) };
    return catches.flatMap(({ amount, unit, variance }, year) => {
      if (!amount) return [];
      if (unit !== 'numbers' && !catchMass)
        throw settingError(
          ['mass'],
          `missing; it is needed since the catch of fleet ${quote(name)} is in ${unit}`,
        );
      const observation = {
        year,
        curve: curveIn[year],
        weights: inUnit[unit],
        fleet,
        observed: amount,
        variance,
      };
      checkSeesFish(stock, observation, `catch: fleet ${quote(name)}`);
      return observation;
    });
  });
}

function ageObservations(
  { settings: { maxSampleSize }, biology: { ages }, years, curves }: Stock,
  { name, kind, samples }: Gear,
  curveIn: readonly number[],
  timing: Timing,
  notices: string[],
): AgeObservation[] {
  return samples.flatMap(({ year, counts }) => {
    const { base } = curves[curveIn[year]];
    const impossible = counts.findIndex((count, age) => count > 0 && base[age] === 0);
    if (impossible >= 0) {
      throw new InputError(
        `ages: ${kind} ${quote(name)} has fish of age ${ages[impossible]} in ${years[year]}, where its selectivity ` +
          'is 0. Widen its ages, or correct the sample.',
      );
    }
    // A sample of the one age that can be caught fits perfectly, whatever the stock.
    if (base.filter((selected) => selected > 0).length === 1) return [];
    const size = sum(counts);
    if (size < 1.5) notices.push(`A sample of ${quote(name)} sums to about 1, and so counts as one fish.`);
    const scale = Math.min(1, maxSampleSize / size);
    return {
      name,
      year,
      curve: curveIn[year],
      timing,
      size: scale * size,
      counts: counts.map((count) => scale * count),
    };
  });
}

function indexSeries(
  stock: Stock,
  index: Index,
  curveIn: readonly number[],
  notices: string[],
): IndexSeries[] {
  const { years, curves } = stock;
  const weights = index.unit === 'mass' ? indexMass(stock, index) : undefined;
  return index.series.flatMap(({ name: source, years: observed, values, sds = [] }) => {
    const views = observed.map((year) => ({
      year: year - years[0],
      curve: curveIn[year - years[0]],
      weights,
    }));
    for (const view of views) checkSeesFish(stock, view, `index: ${quote(source)}`);
    const hasChosenScale = views.some(({ curve }) => curves[curve].hasChosenScale);
    const { catchability = hasChosenScale ? 'by-block' : 'constant' } = index.settings;
    const isSplit = catchability === 'by-block';
    const parts = groups(range(views.length), (i) => (isSplit ? views[i].curve : 0));
    if (views.some(({ curve }) => curve !== views[0].curve) && hasChosenScale) {
      if (!isSplit) {
        throw settingError(
          ['indices', index.name, 'catchability'],
          `one q needs a referenceAge for fleet ${quote(index.fleet ?? '')}, at which it holds across the blocks`,
        );
      }
      notices.push(`Index ${quote(source)} has a q for each block of its fleet.`);
    }
    return parts.map(([curve, members]): IndexSeries => {
      const name = parts.length > 1 ? `${source} from ${years[curveIn.indexOf(curve)]}` : source;
      if (members.length === 1) notices.push(`Index ${quote(name)} has one value, which only sets its q.`);
      return {
        source,
        name,
        timing: index.timing,
        views: members.map((i) => views[i]),
        values: members.map((i) => values[i]),
        sds: members.map((i) => sds[i]),
        viewIn: (year) =>
          year in curveIn && (!isSplit || curveIn[year] === curve)
            ? { year, curve: curveIn[year], weights }
            : undefined,
      };
    });
  });
}

/** In t, so that q is per t. */
function indexMass({ settings, fleets }: Stock, index: Index): number[] {
  const fleet = fleets.find(({ name }) => name === index.fleet);
  const ofStock =
    index.timing === 0 ? (settings.mass ?? settings.catchMass) : (settings.catchMass ?? settings.mass);
  const mass = index.settings.mass ?? fleet?.catchMass ?? ofStock;
  if (!mass)
    throw settingError(['mass'], `missing; it is needed since index ${quote(index.name)} is in mass`);
  return mass.map((kilograms) => kilograms / KG_PER_TONNE);
}

function checkSeesFish({ curves, years }: Stock, { year, curve, weights }: View, subject: string): void {
  if (!curves[curve].base.some((selected, age) => selected * (weights?.[age] ?? 1) > 0))
    throw new InputError(`${subject} selects only ages without mass in ${years[year]}.`);
}
