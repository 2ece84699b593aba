import { solveSteadyState } from '../../numerics/anderson.js';
import type { Layout } from './layout.js';
import { Passage } from './passage.js';
import type { Rates } from './rates.js';

/** A yearly cycle for one recruit a year: the numbers at its start, then each stratum's share of recruitment. */
export type Cycle = Float64Array;

/** From SSB by stratum to each stratum's share of recruitment. */
type RecruitShares = (spawners: Float64Array) => Float64Array;

export const UNSETTLED = 'the stock does not settle into a yearly cycle';

const MOST_YEARS = 3000;

/**
 * Finds the cycles into which the stock settles. Holding recruitment at one a year, and solving for its scale
 * apart, keeps convergence as quick at Fcrash as anywhere, and rules out the empty stock as a solution.
 */
export class CycleSolver {
  /** Holds the year of the cycle found last. */
  readonly passage: Passage;
  private readonly weights: Float64Array;

  constructor(
    private readonly layout: Layout,
    private readonly rates: Rates,
  ) {
    this.passage = new Passage(layout, layout.classes, rates.fleets.length);
    const size = this.passage.population.flat.length;
    const { mass } = rates;
    // The few large fish matter as much as the many small.
    this.weights = new Float64Array(size + 12 * layout.zones.length).map((_, index) =>
      index < size ? 1 + (50 * mass[index % mass.length]) / mass[mass.length - 1] : 1,
    );
  }

  /** A start for `solve`: no fish yet. */
  emptyCycle(shares: RecruitShares): Cycle {
    const cycle = new Float64Array(this.weights.length);
    cycle.set(shares(this.passage.ssb.map(() => 1)), this.passage.population.flat.length);
    return cycle;
  }

  solve(efforts: Float64Array, shares: RecruitShares, start: Cycle, tolerance: number): Cycle {
    const cycle = this.attempt(efforts, shares, start, tolerance, MOST_YEARS);
    if (!cycle) throw new Error(UNSETTLED);
    return cycle;
  }

  /** As `solve`, but gives up after so many years. */
  attempt(
    efforts: Float64Array,
    shares: RecruitShares,
    start: Cycle,
    tolerance: number,
    mostYears: number,
  ): Cycle | undefined {
    const { passage, rates } = this;
    const size = passage.population.flat.length;
    const halfSaturation = new Float64Array(this.layout.zones.length);
    return solveSteadyState(
      (cycle, next) => {
        passage.pass(cycle.subarray(0, size), rates, efforts, {
          ceiling: cycle.subarray(size),
          halfSaturation,
        });
        next.set(passage.population.flat);
        next.set(shares(passage.ssb), size);
      },
      start,
      this.weights,
      tolerance,
      mostYears,
      this.layout.stepper.scheme.positive === false,
    );
  }
}
