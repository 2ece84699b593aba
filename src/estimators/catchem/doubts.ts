// Notices of what a fit can converge to and still be wrong.
import { maxIndex, range, sum } from 'd3-array';
import { errorOf } from '../../numerics/uncertain.js';
import type { FittedModel } from './fit-model.js';
import type { Model } from './model.js';
import { Readings } from './readings.js';

/** An age is barely selected below this share of the year's largest F. */
const BARELY_SELECTED = 0.25;
const LAST_RECRUITMENTS = 3;
const LARGEST_LOG_SE = 1;

export function doubtsAbout(fitted: FittedModel): string[] {
  if (!fitted.hessian) return [];
  const doubts: string[] = [];
  if (isMostlyUnfished(fitted.model)) {
    doubts.push(
      'Most of the fitted adult stock is old fish that the fleets barely select, so distrust its size. ' +
        'If a gear does not lose old fish, set its flatFrom.',
    );
  }
  if (hasLooseRecruits(fitted)) {
    doubts.push(
      `A recruitment of the last ${LAST_RECRUITMENTS} years has a log SE above ${LARGEST_LOG_SE}, so distrust ` +
        'the latest numbers and any forecast. A recruitmentSd would hold it.',
    );
  }
  return doubts;
}

/** In the last fished year: by SSB, else by biomass, else by numbers from the most fished age on. */
function isMostlyUnfished({ problem: { biology, fleets }, numbers, fishing }: Model): boolean {
  const ages = range(biology.ages.length);
  const first = ages.length * Math.max(...fleets.map(({ fishes }) => fishes.lastIndexOf(true)));
  const rates = fishing.value.subarray(first, first + ages.length);
  const peak = maxIndex(rates);
  const weights = biology.spawningMass ?? biology.mass ?? ages.map((age) => Number(age >= peak));
  const amountAt = (age: number): number => weights[age] * numbers.value[first + age];
  const spared = ages.filter((age) => age > peak && rates[age] < BARELY_SELECTED * rates[peak]);
  return sum(spared, amountAt) > sum(ages, amountAt) / 2;
}

function hasLooseRecruits(fitted: FittedModel): boolean {
  const readings = new Readings(fitted, fitted.hessian);
  return range(fitted.model.problem.catchYears.length)
    .slice(-LAST_RECRUITMENTS)
    .map((year) => readings.total(year, [1]))
    .some((recruits) => errorOf(recruits) > LARGEST_LOG_SE * recruits.value);
}
