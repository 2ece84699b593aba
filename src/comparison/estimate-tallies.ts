import type { CellPair, Measure, ResultName, Rule } from './comparison.js';
import { newTally, type TalliedResult } from './judge.js';
import type { Tally } from './tally.js';

const MEASURES: readonly Measure[] = ['truth', 'estimate', 'se', 'relative_error', 'absolute_error'];

/** A standard error below this share of its estimate is mostly rounding error. */
const SMALLEST_CV = 1e-6;

/** One run's row of estimates.csv in the replicate at hand. */
export class EstimateRow {
  isPresent = false;
  truth = NaN;
  estimate = NaN;
  se = NaN;

  clear(): void {
    this.isPresent = false;
    this.truth = this.estimate = this.se = NaN;
  }
}

/** Every measure of one quantity in one year. Fill in `rows`, A's and then B's, and close the replicate. */
export class EstimateTallies {
  readonly rows = [new EstimateRow(), new EstimateRow()] as const;
  private readonly tallies: readonly Tally[];

  constructor(
    private readonly name: CellPair & Omit<ResultName, 'measure'>,
    rule: Rule,
  ) {
    this.tallies = MEASURES.map((measure) => newTally(measure, rule));
  }

  closeReplicate(replicate: number, bothConverged: boolean): void {
    const [a, b] = this.rows;
    const [truth, estimate, se, relativeError, absoluteError] = this.tallies;
    const errorA = (a.estimate - a.truth) / a.truth;
    const errorB = (b.estimate - b.truth) / b.truth;
    const smallestSe = SMALLEST_CV * Math.min(Math.abs(a.estimate), Math.abs(b.estimate));
    truth.add(replicate, a.truth, b.truth, bothConverged);
    estimate.add(replicate, a.estimate, b.estimate, bothConverged);
    se.add(replicate, a.se, b.se, bothConverged, Number.isFinite(smallestSe) ? smallestSe : 0);
    relativeError.add(replicate, errorA, errorB, bothConverged);
    absoluteError.add(replicate, Math.abs(errorA), Math.abs(errorB), bothConverged);
    a.clear();
    b.clear();
  }

  results(): TalliedResult[] {
    return MEASURES.map((measure, position) => ({
      name: { ...this.name, measure },
      tally: this.tallies[position],
    }));
  }
}
