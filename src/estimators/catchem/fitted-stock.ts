// A fit as an operating model needs it: parameters, their covariance, and the stock at any values of them.
import { range } from 'd3-array';
import type { DataSet } from '../../data/data-set.js';
import type { Verdict } from '../fit-status.js';
import { fitModel } from './fit-model.js';
import type { Model } from './model.js';
import type { Problem } from './problem.js';
import type { CatchemSettings } from './settings.js';

/** Tables are by year and then age. */
export interface StockState {
  /** At the start of each year. */
  readonly numbers: readonly Float64Array[];
  /** Summed over fleets. */
  readonly fishing: readonly Float64Array[];
  /** By age. */
  readonly naturalMortality: Float64Array;
  /** A fleet's F is its effort in the year times its selectivity. */
  readonly fleets: readonly {
    readonly name: string;
    readonly effort: readonly number[];
    readonly selectivity: readonly Float64Array[];
  }[];
}

export interface FittedStock extends Verdict {
  /** The years, biology, fleets and indices, as the fit took them. */
  readonly problem: Problem;
  readonly notices: readonly string[];
  readonly names: readonly string[];
  readonly estimates: Float64Array;
  /** A row for each parameter, of a matrix C whose C C' is their covariance. Absent unless the fit converged. */
  readonly covarianceFactor?: readonly Float64Array[];
  readonly stateAt: (parameters: Float64Array) => StockState;
}

export function fitStock(data: DataSet, settings: CatchemSettings): FittedStock {
  const notices: string[] = [];
  const { model, result, verdict, hessian } = fitModel(data, settings, {}, notices);
  const { names } = model.parameters;
  return {
    ...verdict,
    problem: withinCatchYears(model.problem),
    notices: [...new Set(notices)],
    names,
    estimates: result.point,
    covarianceFactor: hessian && names.map((_, slot) => hessian.loadings([[slot, 1]])),
    stateAt: (parameters) => stateAt(model, parameters),
  };
}

/** A stock's history ends with its catch, though an index may have seen the start of the next year. */
function withinCatchYears(problem: Problem): Problem {
  const { catchYears: years, fleets } = problem;
  return {
    ...problem,
    years,
    fleets: fleets.map((fleet) => ({
      ...fleet,
      catches: fleet.catches.slice(0, years.length),
      fishes: fleet.fishes.slice(0, years.length),
      curveIn: fleet.curveIn.slice(0, years.length),
    })),
  };
}

function stateAt(model: Model, point: Float64Array): StockState {
  const { catchYears: years, fleets, biology } = model.problem;
  const rowOf = (table: Float64Array, row: number): Float64Array =>
    table.slice(row * biology.ages.length, (row + 1) * biology.ages.length);
  model.tape.forward(point, model.meanNumbers);
  return {
    numbers: range(years.length).map((year) => rowOf(model.numbers.value, year)),
    fishing: range(years.length).map((year) => rowOf(model.fishing.value, year)),
    naturalMortality: model.mortality.value.slice(),
    fleets: fleets.map(({ name, curveIn }, fleet) => ({
      name,
      effort: years.map((_, year) => model.effort.value[year * fleets.length + fleet]),
      selectivity: years.map((_, year) => rowOf(model.selectivity.value, curveIn[year])),
    })),
  };
}
