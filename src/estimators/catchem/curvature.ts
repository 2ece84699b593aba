// The Hessian of the objective, summed and factored a year at a time from the last, with ln N and Z as variables
// that are substituted as soon as their year is done. Its cost grows with the years, not with their cube.
import { Combination } from '../../numerics/combination.js';
import { Front } from '../../numerics/front.js';
import { FIXED } from './curve.js';
import { seenBy, type Model } from './model.js';
import { sightingsByYear, type Sighting } from './sightings.js';
import { variablesOf, type Variables } from './variables.js';

export class Curvature {
  readonly variables: Variables;
  readonly front: Front;
  private readonly ageCount: number;
  private readonly sightings: Sighting[][];
  /** By year: the parameters that no earlier year depends on. */
  private readonly finished: number[][];
  private readonly part: Combination;
  private readonly whole: Combination;
  private readonly byAge: Float64Array;

  constructor(private readonly model: Model) {
    this.variables = variablesOf(model);
    this.front = new Front(this.variables.count);
    this.ageCount = model.problem.biology.ages.length;
    this.sightings = sightingsByYear(model, this.variables);
    this.finished = finishedByYear(model, this.sightings);
    const capacity = 3 * this.ageCount + 2 * model.problem.fleets.length + model.problem.years.length + 2;
    [this.part, this.whole] = [new Combination(capacity), new Combination(capacity)];
    this.byAge = new Float64Array(this.ageCount);
  }

  /**
   * Factors the Hessian at the tape's last gradient or, unless `exact`, the Fisher information, which is never
   * indefinite. `damping` is added to each parameter's diagonal.
   */
  factor(exact: boolean, damping: Float64Array): void {
    const { front, model, part, sightings } = this;
    front.clear();
    for (const { parameter, neighbours, sd } of model.ties) {
      part.clear().plus(parameter, 1);
      for (const neighbour of neighbours) part.plus(neighbour, -1 / neighbours.length);
      front.addSquare(1 / sd ** 2, part);
    }
    for (let year = sightings.length - 1; year >= 0; year--) {
      if (year < sightings.length - 1) this.substituteSurvivors(year, exact);
      for (const sighting of sightings[year]) this.addSighting(sighting, exact);
      for (let age = 0; age < this.ageCount; age++) this.substituteMortality(year, age, exact);
      for (const slot of this.finished[year]) front.eliminate(slot, damping[slot]);
    }
    for (const variable of this.variables.logCatchability) front.eliminate(variable, 0);
  }

  /** ln N[y+1,a+1] = ln N[y,a] - Z[y,a]. The plus group is the log of a sum of two such. */
  private substituteSurvivors(year: number, exact: boolean): void {
    const { front, model, part, ageCount } = this;
    const { logNumbers, totalMortality } = this.variables;
    const plusSurvivors = (cell: number, share: number): Combination =>
      part.plus(logNumbers[cell], share).plus(totalMortality[cell], -share);
    const last = (year + 1) * ageCount - 1;
    const { plusGroup } = model.problem.biology;
    for (let cell = year * ageCount; cell < (plusGroup ? last - 1 : last); cell++) {
      part.clear();
      front.substitute(logNumbers[cell + ageCount + 1], plusSurvivors(cell, 1));
    }
    if (!plusGroup) return;
    const { value: numbers, adjoint: perFish } = model.numbers;
    const plus = last + ageCount;
    const stayed = (numbers[last] * Math.exp(-model.totalMortality.value[last])) / numbers[plus];
    part.clear();
    plusSurvivors(last, stayed);
    front.substitute(logNumbers[plus], plusSurvivors(last - 1, 1 - stayed));
    if (!exact) return;
    part.clear();
    plusSurvivors(last, 1);
    front.addSquare(perFish[plus] * numbers[plus] * stayed * (1 - stayed), plusSurvivors(last - 1, -1));
  }

  /** With r[a] = ln(S N h), shares p[a] and their mean m = sum p r: g'' (m + scale)^2 + g' (sum p r^2 - m^2). */
  private addSighting(sighting: Sighting, exact: boolean): void {
    const { front, model, part, whole, byAge, ageCount } = this;
    const { logNumbers, totalMortality } = this.variables;
    const { view, timing } = sighting;
    const total = seenBy(model, view, timing, byAge);
    const slope = sighting.slope(exact);
    whole.clear();
    for (let age = 0, cell = view.year * ageCount; age < ageCount; age++, cell++) {
      if (byAge[age] === 0) continue;
      const share = byAge[age] / total;
      const selected = model.parameters.selectivity.slots[view.curve * ageCount + age];
      const perRate = timing === 'mean' ? this.meanSlope(cell) : -timing;
      whole
        .plus(selected, share)
        .plus(logNumbers[cell], share)
        .plus(totalMortality[cell], share * perRate);
      if (slope === 0) continue;
      part.clear().plus(selected, 1).plus(logNumbers[cell], 1).plus(totalMortality[cell], perRate);
      front.addSquare(slope * share, part);
    }
    if (slope !== 0) front.addSquare(-slope, whole);
    if (sighting.scale !== FIXED) front.addSquare(sighting.bend(exact), whole.plus(sighting.scale, 1));
  }

  /** Z = M + sum over fleets of exp(ln f + ln S). */
  private substituteMortality(year: number, age: number, exact: boolean): void {
    const { front, model, part, whole, ageCount } = this;
    const { fleets } = model.problem;
    const { effort, selectivity, mortality } = model.parameters;
    const cell = year * ageCount + age;
    const variable = this.variables.totalMortality[cell];
    const perRate = model.fishing.adjoint[cell];
    const natural = model.mortality.value[age];
    whole.clear().plus(mortality.slots[age], natural);
    if (exact) {
      const perLogMean = model.meanNumbers.adjoint[cell] * model.meanNumbers.value[cell];
      front.addSquare(
        perLogMean * meanBend(model.totalMortality.value[cell]),
        part.clear().plus(variable, 1),
      );
      front.addSquare(perRate * natural, part.clear().plus(mortality.slots[age], 1));
    }
    for (let fleet = 0, at = year * fleets.length; fleet < fleets.length; fleet++, at++) {
      const selected = fleets[fleet].curveIn[year] * ageCount + age;
      const rate = model.effort.value[at] * model.selectivity.value[selected];
      if (rate === 0) continue;
      whole.plus(effort.slots[at], rate).plus(selectivity.slots[selected], rate);
      if (exact)
        front.addSquare(
          perRate * rate,
          part.clear().plus(effort.slots[at], 1).plus(selectivity.slots[selected], 1),
        );
    }
    front.substitute(variable, whole);
  }

  /** The slope of ln((1 - exp(-Z))/Z), which is N/(Z x mean N) - 1/Z - 1. */
  private meanSlope(cell: number): number {
    const { numbers, meanNumbers, totalMortality } = this.model;
    const z = totalMortality.value[cell];
    return z < SMALL_RATE ? z / 12 - 0.5 : (numbers.value[cell] / meanNumbers.value[cell] - 1) / z - 1;
  }
}

/** Below this Z, series replace differences that rounding would swamp. */
const SMALL_RATE = 1e-2;

/** The second derivative of ln((1 - exp(-Z))/Z). */
function meanBend(z: number): number {
  return z < SMALL_RATE ? 1 / 12 : 1 / (z * z) - 1 / (2 * Math.sinh(z / 2)) ** 2;
}

function finishedByYear({ problem, parameters }: Model, sightings: readonly Sighting[][]): number[][] {
  const { years, fleets, biology } = problem;
  const { names, effort, cohorts, selectivity } = parameters;
  const ageCount = biology.ages.length;
  const firstYears = new Int32Array(names.length);
  const firstUses = problem.curves.map(() => 0);
  for (let year = years.length - 1; year >= 0; year--) {
    for (const { view } of sightings[year]) firstUses[view.curve] = year;
    fleets.forEach(({ fishes, curveIn }, fleet) => {
      if (fishes[year])
        firstYears[effort.slots[year * fleets.length + fleet]] = firstUses[curveIn[year]] = year;
    });
    firstYears[cohorts.slots[ageCount - 1 + year]] = year;
  }
  selectivity.slots.forEach((slot, at) => {
    if (slot !== FIXED) firstYears[slot] = firstUses[Math.floor(at / ageCount)];
  });
  const finished = years.map((): number[] => []);
  firstYears.forEach((year, slot) => finished[year].push(slot));
  return finished;
}
