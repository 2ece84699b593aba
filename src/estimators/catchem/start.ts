// Starting values from the data alone: an even stock, raked until it gives the catches and age totals.
import { mean } from 'd3-array';
import type { SearchStart } from '../search-control.js';
import { FIXED } from './curve.js';
import { seenBy, type Model } from './model.js';
import type { View } from './observations.js';
import { cohortOf, type Rates } from './parameters.js';
import { takeCatches } from './take-catches.js';

const ROUNDS = 2;
const RECENT_COHORTS = 10;
/** How far, in logs, a cohort may be from the starting size. A stock at the upper end is all but unfished. */
const COHORT_RANGE = [-40, 8];
const EFFORT_RANGE = [-40, Math.log(20)];
const SELECTIVITY_RANGE = [-30, 12];
const MORTALITY_RANGE = [Math.log(0.005), Math.log(10)];

/** Parameters that an earlier fit gives are kept, and the rest are found around them. */
export function startOf(model: Model, earlier?: ReadonlyMap<string, number>): SearchStart {
  const { names, effort, cohorts, selectivity, mortality } = model.parameters;
  const point = evenStock(model);
  const level = point[cohorts.slots[cohorts.slots.length - 1]];
  const [lower, upper] = [new Float64Array(point.length), new Float64Array(point.length)];
  const limit = (rates: Rates, [least, most]: number[], centre = 0): void => {
    fill(lower, rates, centre + least);
    fill(upper, rates, centre + most);
  };
  limit(effort, EFFORT_RANGE);
  limit(cohorts, COHORT_RANGE, level);
  limit(selectivity, SELECTIVITY_RANGE);
  limit(mortality, MORTALITY_RANGE);

  const isFree = names.map((name, slot) => {
    const given = earlier?.get(name);
    if (given !== undefined) point[slot] = given;
    return given === undefined;
  });
  continueRecruitment(model, point, isFree);
  for (let round = 0; round < ROUNDS; round++) {
    takeCatches(model, point, isFree);
    rakeSelectivity(model, point, isFree);
    rakeCohorts(model, point, isFree);
  }
  takeCatches(model, point, isFree);
  return { start: point, bounds: { lower, upper } };
}

/** Unfished at first, with constant recruitment and flat selectivity, at the size from which F = M takes the mean catch. */
function evenStock(model: Model): Float64Array {
  const { biology, fleets, catches } = model.problem;
  const { names, effort, cohorts, mortality } = model.parameters;
  const rate = mean(biology.naturalMortality) ?? NaN;
  const point = new Float64Array(names.length);
  fill(point, mortality, Math.log(rate));
  fill(point, effort, Math.log(rate / fleets.length));
  const last = biology.ages.length - 1;
  for (let age = 1; age <= last; age++) {
    const piledUp = biology.plusGroup && age === last ? -Math.log(-Math.expm1(-rate)) : 0;
    point[cohorts.slots[last - age]] = piledUp - rate * age;
  }
  model.tape.forward(point);
  const level = Math.log(
    mean(catches, ({ observed }, i) => observed / model.predictedCatches.value[i]) ?? NaN,
  );
  for (const slot of cohorts.slots) point[slot] += level;
  return point;
}

/** Cohorts that are new since an earlier fit start at the mean of its latest ones. */
function continueRecruitment({ parameters }: Model, point: Float64Array, isFree: readonly boolean[]): void {
  const { slots } = parameters.cohorts;
  const recent = mean(slots.filter((slot) => !isFree[slot]).slice(-RECENT_COHORTS), (slot) => point[slot]);
  if (recent !== undefined) for (const slot of slots) if (isFree[slot]) point[slot] = recent;
}

/** Scales each free selectivity by its sampled fish over those expected, relative to the fixed ages of its curve. */
function rakeSelectivity(model: Model, point: Float64Array, isFree: readonly boolean[]): void {
  const { slots } = model.parameters.selectivity;
  const ageCount = model.problem.biology.ages.length;
  const tallyOf = (curve: number, age: number): number => {
    const slot = slots[curve * ageCount + age];
    return slot === FIXED ? point.length + curve : slot;
  };
  const logRatios = sampledOverExpected(model, point, ({ curve }, age) => tallyOf(curve, age));
  const shifted = point.slice();
  slots.forEach((slot, at) => {
    if (slot === FIXED || !isFree[slot]) return;
    point[slot] = shifted[slot] + logRatios[slot] - logRatios[point.length + Math.floor(at / ageCount)];
  });
}

/** Scales each free cohort by its sampled fish over those expected, outside the plus group. */
function rakeCohorts(model: Model, point: Float64Array, isFree: readonly boolean[]): void {
  const { slots } = model.parameters.cohorts;
  const { ages, plusGroup } = model.problem.biology;
  const logRatios = sampledOverExpected(model, point, ({ year }, age) =>
    plusGroup && year > 0 && age === ages.length - 1 ? point.length : slots[cohortOf(year, age, ages.length)],
  );
  for (const slot of slots) if (isFree[slot]) point[slot] += logRatios[slot];
}

/** In logs, for tallies numbered as the parameters and then the curves. An added fish tames the smallest. */
function sampledOverExpected(
  model: Model,
  point: Float64Array,
  tallyOf: (sample: View, age: number) => number,
): Float64Array {
  const { samples, curves, biology } = model.problem;
  const [sampled, expected] = [0, 1].map(() => new Float64Array(point.length + curves.length).fill(1));
  const byAge = new Float64Array(biology.ages.length);
  model.tape.forward(point, model.meanNumbers);
  for (const sample of samples) {
    const share = sample.size / seenBy(model, sample, sample.timing, byAge);
    for (let age = 0; age < byAge.length; age++) {
      const tally = tallyOf(sample, age);
      sampled[tally] += sample.counts[age];
      expected[tally] += share * byAge[age];
    }
  }
  return sampled.map((fish, tally) => Math.log(fish / expected[tally]));
}

function fill(values: Float64Array, { slots }: Rates, value: number): void {
  for (const slot of slots) if (slot !== FIXED) values[slot] = value;
}
