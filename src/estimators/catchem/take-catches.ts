import { meanSurvival } from '../../biology/catch-equation.js';
import type { Model } from './model.js';
import type { CatchObservation } from './observations.js';
import { centreOf } from './ties.js';

/** A start in which a fleet needs a larger F than this has too few fish. */
const HIGHEST_F = 1.5;
const GROWTH = Math.log(1.5);
const MOST_GROWTHS = 30;
const PASSES = 3;

/** Sets each free f to take about its catch. Where the stock cannot bear that, its free cohorts grow. */
export function takeCatches(model: Model, point: Float64Array, isFree: readonly boolean[]): void {
  const byYear = model.problem.years.map((): CatchObservation[] => []);
  for (const observation of model.problem.catches) byYear[observation.year].push(observation);
  const growable = model.parameters.cohorts.slots.filter((slot) => isFree[slot]);
  const isCold = growable.length === model.parameters.cohorts.slots.length;
  for (let growths = 0; growths < MOST_GROWTHS; growths++) {
    for (const tie of model.ties)
      if (isFree[tie.parameter] && !tie.neighbours.includes(tie.parameter))
        point[tie.parameter] = centreOf(tie, point);
    if (passYears(model, point, isFree, byYear) || !isCold) return;
    for (const slot of growable) point[slot] += GROWTH;
  }
}

/** Whether every catch could be taken. */
function passYears(
  model: Model,
  point: Float64Array,
  isFree: readonly boolean[],
  byYear: readonly CatchObservation[][],
): boolean {
  const { fleets, biology } = model.problem;
  const ageCount = biology.ages.length;
  model.tape.forward(point, model.meanNumbers);
  const { value: selectivity } = model.selectivity;
  const efforts = model.effort.value.slice();
  const numbers = model.numbers.value.slice(0, ageCount);
  const [mortality, mean] = [new Float64Array(ageCount), new Float64Array(ageCount)];
  const settle = (year: number): void => {
    for (let age = 0; age < ageCount; age++) {
      let z = model.mortality.value[age];
      for (let fleet = 0; fleet < fleets.length; fleet++)
        z +=
          efforts[year * fleets.length + fleet] * selectivity[fleets[fleet].curveIn[year] * ageCount + age];
      mortality[age] = z;
      mean[age] = numbers[age] * meanSurvival(z);
    }
  };
  let isTaken = true;
  for (let year = 0; year < byYear.length; year++) {
    numbers[0] = model.numbers.value[year * ageCount];
    for (let pass = 1; pass <= PASSES; pass++) {
      settle(year);
      for (const { fleet, curve, weights, observed } of byYear[year]) {
        const at = year * fleets.length + fleet;
        const slot = model.parameters.effort.slots[at];
        if (!isFree[slot]) continue;
        let available = 0;
        let peak = 0;
        for (let age = 0; age < ageCount; age++) {
          const selected = selectivity[curve * ageCount + age];
          available += selected * mean[age] * (weights ? weights[age] : 1);
          peak = Math.max(peak, selected);
        }
        efforts[at] = Math.min(observed / available, HIGHEST_F / peak);
        if (pass < PASSES) continue;
        isTaken &&= observed / available === efforts[at];
        point[slot] = Math.log(efforts[at]);
      }
    }
    settle(year);
    const oldest = numbers[ageCount - 1] * Math.exp(-mortality[ageCount - 1]);
    for (let age = ageCount - 1; age > 0; age--)
      numbers[age] = numbers[age - 1] * Math.exp(-mortality[age - 1]);
    if (biology.plusGroup) numbers[ageCount - 1] += oldest;
  }
  return isTaken;
}
