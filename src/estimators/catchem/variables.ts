import { cohortOf } from './parameters.js';
import type { Model } from './model.js';

/** The numbers of the variables in which curvature is written: the parameters, then these. */
export interface Variables {
  readonly count: number;
  /** ln N, by year and age. Where a cohort enters the model, that is its parameter. */
  readonly logNumbers: Int32Array;
  /** Z, by year and age. */
  readonly totalMortality: Int32Array;
  /** ln q, by index. */
  readonly logCatchability: Int32Array;
}

export function variablesOf({ problem, parameters }: Model): Variables {
  const ageCount = problem.biology.ages.length;
  let count = parameters.names.length;
  const [logNumbers, totalMortality] = [0, 1].map(() => new Int32Array(problem.years.length * ageCount));
  for (let year = 0, cell = 0; year < problem.years.length; year++) {
    for (let age = 0; age < ageCount; age++, cell++) {
      logNumbers[cell] =
        year === 0 || age === 0 ? parameters.cohorts.slots[cohortOf(year, age, ageCount)] : count++;
      totalMortality[cell] = count++;
    }
  }
  const logCatchability = Int32Array.from(problem.indices, () => count++);
  return { count, logNumbers, totalMortality, logCatchability };
}
