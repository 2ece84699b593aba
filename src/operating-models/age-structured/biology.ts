import { mean, range, sum } from 'd3-array';
import { curveOf } from '../../biology/curve.js';
import { KG_PER_TONNE, massAtLength } from '../../biology/growth.js';
import type { KnownLength, StockBiology } from '../../data/known-biology.js';
import { knownSeason, quietestMonth, tabulate } from '../cohorts.js';
import { lengthSd, meanLength } from './grid.js';
import type { Schedules } from './schedules.js';
import type { AgeStructuredSettings } from './settings.js';

/** The mean of a value by cell over an age's steps, weighted by unfished survival and by any further weights. */
export function overTheYear(
  { grid, naturalMortality }: Schedules,
  value: (cell: number) => number,
  weights?: Float64Array,
): number[] {
  return grid.ages.map((_, age) => {
    const cells = range(age, grid.cellAges.length, grid.ages.length);
    const isWeighted = cells.some((cell) => weights && weights[cell] > 0);
    const weight = (cell: number, step: number): number =>
      Math.exp(-step * naturalMortality[age]) * (isWeighted && weights ? weights[cell] : 1);
    return sum(cells, (cell, step) => weight(cell, step) * value(cell)) / sum(cells, weight);
  });
}

export function biologyOf(settings: AgeStructuredSettings, schedules: Schedules): StockBiology {
  const { grid, naturalMortality, spawningMass, fleets } = schedules;
  const { ages, steps, plusGroup } = grid;
  const kilograms = (cell: number): number => KG_PER_TONNE * schedules.mass[cell];
  const byMonth = (value: (cell: number, age: number) => number): Float64Array =>
    tabulate((month, age) => value(month * ages.length + age, age), ages.length);
  return {
    ages,
    plusGroup,
    monthly: steps === 12,
    fishingBy: 'age',
    steepness: settings.recruitment.steepness,
    recruitmentCurve: settings.recruitment.curve,
    naturalMortality: ages.map((_, age) => steps * naturalMortality[age]),
    mass: ages.map((_, age) => kilograms(age)),
    maturity: ages.map((_, age) => spawningMass[age] && spawningMass[age] / schedules.mass[age]),
    meanMass: overTheYear(schedules, kilograms),
    fleets: Object.entries(settings.fleets).map(([name, { eras }], fleet) => ({
      name,
      eraStarts: eras.map(({ from }) => from),
      catchMass: overTheYear(
        schedules,
        (cell) => KG_PER_TONNE * fleets[fleet].catchMass[cell],
        fleets[fleet].mortalityPerEffort,
      ),
    })),
    length: lengthOf(settings, schedules),
    ...(steps === 12 && {
      season: knownSeason(
        byMonth(() => 1),
        byMonth(kilograms),
        byMonth((_, age) => naturalMortality[age]),
      ),
      quietestMonth: quietestMonth(
        fleets.map(({ share, effortShares }) => ({ share, monthShares: effortShares })),
      ),
    }),
  };
}

function lengthOf({ growth, mass }: AgeStructuredSettings, schedules: Schedules): KnownLength | undefined {
  if (!growth) return undefined;
  const { ages, cellAges } = schedules.grid;
  const lengthIn = (cell: number): number => meanLength(growth, ages[0], cellAges[cell]);
  const means = overTheYear(schedules, lengthIn);
  const variances = overTheYear(
    schedules,
    (cell) => lengthSd(growth, lengthIn(cell)) ** 2 + (lengthIn(cell) - means[cell % ages.length]) ** 2,
  );
  const length = { mean: means, sd: variances.map(Math.sqrt) };
  if (!Array.isArray(mass)) return { ...length, massAt: (at) => massAtLength(mass, at) };
  // From tables: mass over length cubed changes little, so it is interpolated between the ages.
  const condition = means.map((at, age) => mass[age] / at ** 3);
  const isRising = means.every((at, age) => at > 0 && (age === 0 || at > means[age - 1]));
  const conditionAt = isRising
    ? curveOf({ type: 'table', lengths: means, values: condition }, []).at
    : (): number => mean(condition.filter(Number.isFinite)) ?? NaN;
  return { ...length, massAt: (at) => conditionAt(at) * at ** 3 };
}
