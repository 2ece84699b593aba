import { sum } from 'd3-array';
import { meanSurvival } from '../../biology/catch-equation.js';
import { expectedRecruits, type StockRecruitment } from '../../biology/stock-recruitment.js';
import { findRoot } from '../../numerics/roots.js';
import type { Variable } from '../../numerics/tape.js';
import type { Forecast } from '../assessment.js';
import type { Model } from './model.js';
import { MAX_F } from './per-recruit.js';
import type { ReferencePoints } from './reference-points.js';
import { sampledCohorts } from './ties.js';

/** Projects under the last year's fleet pattern, with recruits from the curve. `fittedSsb` is by year. */
export function forecastOf(model: Model, reference: ReferencePoints, fittedSsb: readonly number[]): Forecast {
  const { schedule, relation } = reference;
  const { plusGroup, naturalMortality, selectivity, catchMass, spawningMass } = schedule;
  const { ages } = model.problem.biology;
  const lastNumbers = lastNumbersOf(model, relation, fittedSsb);
  const lastMortality = inLastYear(model, model.totalMortality);
  const levels = {
    unfishedBiomass: reference.ssb0.value,
    msyBiomass: reference.ssbmsy.value,
    fmsy: reference.fmsy.value,
  };

  const mortalityAt = (f: number): number[] =>
    naturalMortality.map((rate, age) => rate + f * selectivity[age]);
  const catchOf = (numbers: readonly number[], f: number): number =>
    sum(mortalityAt(f), (z, age) => f * selectivity[age] * numbers[age] * meanSurvival(z) * catchMass[age]);
  const ssbOf = (numbers: readonly number[]): number => sum(numbers, (fish, age) => fish * spawningMass[age]);

  return (catches) => {
    const ssb = [...fittedSsb];
    const nextYear = (numbers: readonly number[], mortality: readonly number[]): number[] => {
      const survivors = numbers.map((fish, age) => fish * Math.exp(-mortality[age]));
      const next = [0, ...survivors.slice(0, -1)];
      if (plusGroup) next[ages.length - 1] += survivors[ages.length - 1];
      next[0] = expectedRecruits(relation, ages[0] === 0 ? ssbOf(next) : ssb[ssb.length - ages[0]]);
      ssb.push(ssbOf(next));
      return next;
    };
    let numbers = nextYear(lastNumbers, lastMortality);
    for (const wanted of catches) {
      const excess = (f: number): number => catchOf(numbers, f) - wanted;
      numbers = nextYear(numbers, mortalityAt(excess(MAX_F) > 0 ? findRoot(excess, 0, MAX_F) : MAX_F));
    }
    return { biomass: ssbOf(numbers), ...levels, catchAt: (f) => catchOf(numbers, f) };
  };
}

/** By age, in the last year of the catch. */
function inLastYear({ problem: { catchYears, biology } }: Model, { value }: Variable): number[] {
  const end = catchYears.length * biology.ages.length;
  return [...value.subarray(end - biology.ages.length, end)];
}

/** The youngest cohorts, as far as no sample has held them, take their size from the curve too. */
function lastNumbersOf(model: Model, relation: StockRecruitment, ssb: readonly number[]): number[] {
  const { problem, numbers } = model;
  const { ages } = problem.biology;
  const last = inLastYear(model, numbers);
  const sampled = sampledCohorts(problem).slice(0, ages.length - 1 + problem.catchYears.length);
  const unsampled = Math.min(sampled.reverse().indexOf(true), ages.length - 1);
  for (let age = 0; age < unsampled; age++) {
    const year = ssb.length - 1 - age;
    last[age] *= expectedRecruits(relation, ssb[year - ages[0]]) / numbers.value[year * ages.length];
  }
  return last;
}
