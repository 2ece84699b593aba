// The parameters: the log of each cohort's numbers when it enters the model.
import { range, sum } from 'd3-array';
import { InputError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import { unfishedPerRecruit } from './biology.js';
import type { FitData } from './fit-data.js';
import { sumByAge } from './grid.js';
import { viewWeights } from './index-predictions.js';
import type { TunedSeries } from './tuning.js';

export interface Cohort {
  /** The parameter's name. */
  readonly name: string;
  /** For messages. */
  readonly label: string;
  /** The year and age at which it enters, each counted from the first. */
  readonly year: number;
  readonly age: number;
  /** The log of its unfished numbers per recruit at that age. */
  readonly offset: number;
  /** Whether any index would notice it. */
  readonly isSeen: boolean;
}

/** A cohort is unseen if, even with all others known, the indices would leave its log a standard error above 10. */
const LEAST_INFORMATION = 0.01;

/** The recruits of every year and then, for a free start, the older ages of the first. */
export function cohortsOf(data: FitData, isFree: boolean): Cohort[] {
  const { biology, years, tunings } = data;
  const { ages, grid } = biology;
  const unfished = unfishedPerRecruit(biology, years[0]);
  const perRecruit = sumByAge(grid, (cell) => unfished[cell]);
  const looks = tunings.flatMap(({ series, whitening }) => {
    const weights = series.flatMap((one) => one.years.map(() => 0));
    for (const [, column, value] of whitening) weights[column] += value ** 2;
    return series
      .flatMap((one) => {
        const shares = sharesByAge(one, data, unfished);
        return one.years.map((year) => ({ year: year - years[0], shares }));
      })
      .map((look, i) => ({ ...look, weight: weights[i] }));
  });
  const last = ages.length - 1;
  const sinkSurvival = perRecruit[last] / (perRecruit[last] + perRecruit[last - 1]);
  const isSeen = (year: number, age: number): boolean =>
    sum(looks, ({ year: when, shares, weight }) => {
      const then = age + when - year;
      if (when < year || (then > last && !biology.plusGroup)) return 0;
      // Only the sink of the first year is more than one year's recruits.
      const part = age === last || !biology.plusGroup ? 1 : 1 - sinkSurvival;
      return weight * (then < last ? shares[then] : shares[last] * part * sinkSurvival ** (then - last)) ** 2;
    }) >= LEAST_INFORMATION;

  return [
    ...years.map((year, t) => ({
      name: `ln recruits ${year}`,
      label: `the recruits of ${year}`,
      year: t,
      age: 0,
      offset: 0,
      isSeen: isSeen(t, 0) || (t === 0 && !isFree),
    })),
    ...range(1, isFree ? ages.length : 1).map((age) => ({
      name: `ln numbers ${years[0]} age ${ages[age]}`,
      label: `the fish of age ${ages[age]} in ${years[0]}`,
      year: 0,
      age,
      offset: Math.log(perRecruit[age]),
      isSeen: isSeen(0, age),
    })),
  ];
}

/** The share of each age in what an index sees of the unfished stock, or for a fleet, in its catch. */
function sharesByAge(series: TunedSeries, { biology, years }: FitData, unfished: Float64Array): Float64Array {
  const { grid } = biology;
  const { byClass, name } = series;
  const weights = viewWeights(series, biology, biology.survivalIn(years[0]));
  const selectivity =
    byClass instanceof Map
      ? range(grid.classCount).map(
          (j) =>
            sum(byClass.values(), (caught) => caught[j]) /
            sum(unfished.subarray(grid.starts[j], grid.starts[j + 1])),
        )
      : byClass;
  const seen = sumByAge(
    grid,
    (cell) => selectivity[grid.cells[cell].sizeClass] * weights[cell] * unfished[cell],
  );
  const total = sum(seen);
  if (!(total > 0))
    throw new InputError(
      `index: ${quote(name)} sees no fish under this growth; check its lengths or selectivity.`,
    );
  return seen.map((part) => part / total);
}
