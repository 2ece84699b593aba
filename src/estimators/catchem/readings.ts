// The fitted stock's numbers and rates, each with its error.
import { maxIndex, range, sum } from 'd3-array';
import { KG_PER_TONNE } from '../../biology/growth.js';
import type { Elimination } from '../../numerics/elimination.js';
import type { Uncertain } from '../../numerics/uncertain.js';
import type { FittedModel } from './fit-model.js';

type Term = readonly [variable: number, slope: number];

/** Years and ages count from 0. Without a Hessian, the values have no errors. */
export class Readings {
  private readonly ages: number[];

  constructor(
    readonly fitted: FittedModel,
    private readonly hessian: Elimination | undefined,
  ) {
    this.ages = range(fitted.model.problem.biology.ages.length);
  }

  /** The sum of weight x numbers at the start of a year, over as many ages as there are weights. */
  total(year: number, weights: readonly number[]): Uncertain {
    const { model, variables } = this.fitted;
    const first = year * this.ages.length;
    const terms = weights.map((weight, age): Term => [
      variables.logNumbers[first + age],
      weight * model.numbers.value[first + age],
    ]);
    return this.moving(
      sum(terms, ([, amount]) => amount),
      terms,
    );
  }

  /** The largest F over ages. Its error is that of the age which has it. */
  apicalF(year: number): Uncertain {
    const first = year * this.ages.length;
    return this.fishing(
      year,
      maxIndex(this.fitted.model.fishing.value.subarray(first, first + this.ages.length)),
    );
  }

  /** F at an age, summed over fleets, or if `inMass` the sum of each fleet's F x its catch mass in t. */
  fishing(year: number, age: number, inMass = false): Uncertain {
    const { problem, parameters, effort, selectivity } = this.fitted.model;
    let value = 0;
    const terms: Term[] = [];
    problem.fleets.forEach(({ curveIn, catchMass }, fleet) => {
      const [at, selected] = [year * problem.fleets.length + fleet, curveIn[year] * this.ages.length + age];
      const weight = inMass ? (catchMass?.[age] ?? NaN) / KG_PER_TONNE : 1;
      const rate = weight * effort.value[at] * selectivity.value[selected];
      value += rate;
      terms.push([parameters.effort.slots[at], rate], [parameters.selectivity.slots[selected], rate]);
    });
    return this.moving(value, terms);
  }

  /** The mean of M over ages. */
  naturalMortality(): Uncertain {
    const { mortality, parameters } = this.fitted.model;
    const value = sum(mortality.value) / this.ages.length;
    return this.moving(value, [[parameters.mortality.slots[0], value]]);
  }

  catchability(index: number): Uncertain {
    const { model, variables } = this.fitted;
    const value = Math.exp(model.indexFits[index].logCatchability.value[0]);
    return this.moving(value, [[variables.logCatchability[index], value]]);
  }

  private moving(value: number, terms: readonly Term[]): Uncertain {
    return { value, loadings: this.hessian?.loadings(terms) };
  }
}
