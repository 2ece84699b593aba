import { dispersionAt } from '../biology/generalised-growth.js';
import type { LengthGrid } from '../transport/length-grid.js';
import type { Route } from '../transport/movement-kernel.js';
import type { Scheme } from '../transport/scheme.js';
import { type Field, Stepper, type Transport } from '../transport/stepper.js';
import { growthRatesOn } from './test-stock.js';

/** Rates are per month, and the same in every zone. */
export interface Problem {
  readonly grid: LengthGrid;
  readonly step: number;
  readonly months: number;
  readonly start: Field;
  /** Gamma at the faces, during the step that starts at a time. Default: the test stock's. */
  readonly growth?: (time: number) => Float64Array;
  /** Default: none, as for all that follow. */
  readonly dispersion?: Parameters<typeof dispersionAt>[0];
  readonly routes?: readonly Route[];
  /** Z in each cell. */
  readonly mortality?: Float64Array;
  /** In its place, Z in each zone and cell at a time. A step takes that of its middle. */
  readonly changingMortality?: (time: number) => Field;
  readonly recruitment?: number;
}

export interface Solution {
  readonly numbers: Field;
  /** The integral over time of all numbers. Times a part of Z that is the same at all lengths, it gives those deaths. */
  readonly fishMonths: number;
}

/** Solves problems by one scheme, and watches every step of each for lost fish and negative densities. */
export class Solver {
  /** The largest |change - recruits + deaths| in any step, as a share of the fish that took part in it. */
  massBalance = 0;
  /** In fish per cm, at the end of any step. */
  lowestDensity = Infinity;

  constructor(readonly scheme: Scheme) {}

  solve(problem: Problem): Solution {
    const { grid, step, months, start, growth, routes = [], recruitment = 0 } = problem;
    const { dispersion = { perGrowth: 0, constant: 0 }, mortality = new Float64Array(grid.cells) } = problem;
    const stepper = new Stepper(this.scheme, grid, start.length, step);
    const transfers = stepper.transfers(routes);
    const transportOf = (rates: Float64Array): Transport => {
      const spreading = rates.map((rate) => dispersionAt(dispersion, rate));
      const change = stepper.lengthChange(rates, spreading);
      return { zones: start.map(() => change), transfers };
    };
    const steadyTransport = transportOf(growthRatesOn(grid));
    const perStep = start.map(() => mortality.map((rate) => rate * step));
    const deaths = stepper.deaths(perStep);
    const recruits = new Float64Array(start.length).fill(recruitment * step);
    const numbers = start.map((zone) => zone.slice());
    const meanNumbers = stepper.newField();

    let present = tally(numbers, meanNumbers, perStep).alive;
    let fishMonths = 0;
    for (let taken = 0; taken < Math.round(months / step); taken++) {
      for (const zone of meanNumbers) zone.fill(0);
      const transport = growth ? transportOf(growth(taken * step)) : steadyTransport;
      if (problem.changingMortality) {
        problem.changingMortality((taken + 0.5) * step).forEach((rates, zone) => {
          for (let cell = 0; cell < rates.length; cell++) perStep[zone][cell] = rates[cell] * step;
        });
        stepper.deaths(perStep, deaths);
      }
      stepper.step(numbers, transport, deaths, recruits, meanNumbers);
      const { alive, dead, mean, fewest } = tally(numbers, meanNumbers, perStep);
      const supplied = present + start.length * recruitment * step;
      this.massBalance = Math.max(this.massBalance, Math.abs((alive + dead) / supplied - 1));
      this.lowestDensity = Math.min(this.lowestDensity, fewest / grid.width);
      fishMonths += mean * step;
      present = alive;
    }
    return { numbers, fishMonths };
  }
}

function tally(
  numbers: Field,
  meanNumbers: Field,
  mortality: Field,
): Record<'alive' | 'dead' | 'mean' | 'fewest', number> {
  let [alive, dead, mean, fewest] = [0, 0, 0, Infinity];
  for (let zone = 0; zone < numbers.length; zone++) {
    for (let cell = 0; cell < mortality[zone].length; cell++) {
      alive += numbers[zone][cell];
      dead += meanNumbers[zone][cell] * mortality[zone][cell];
      mean += meanNumbers[zone][cell];
      fewest = Math.min(fewest, numbers[zone][cell]);
    }
  }
  return { alive, dead, mean, fewest };
}
