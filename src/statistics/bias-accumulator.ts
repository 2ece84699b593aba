import type { BiasRow } from './bias-row.js';
import { CONVERGENCE_RATE, ERROR_STATISTICS, type ErrorSample } from './estimator-statistics.js';
import { intervalHolds } from './interval.js';
import type { Summary } from './monte-carlo.js';

/** A quantity that is scored, in one year if it is a series. */
export interface Target {
  readonly quantity: string;
  readonly year: number | null;
}

/** The errors and intervals of one target so far. */
class Tally {
  hasTruth = false;
  private errors = new Float64Array(128);
  private count = 0;
  private intervals = 0;
  private covered = 0;

  constructor(readonly target: Target) {}

  add(truth: number, estimate: number, se: number): void {
    if (!Number.isFinite(truth)) return;
    this.hasTruth = true;
    if (!Number.isFinite(estimate)) return;
    if (se >= 0 && se < Infinity) {
      this.intervals++;
      this.covered += +intervalHolds(truth, estimate, se);
    }
    const error = (estimate - truth) / truth;
    if (!Number.isFinite(error)) return;
    if (this.count === this.errors.length) this.grow();
    this.errors[this.count++] = error;
  }

  sample(): ErrorSample {
    return { errors: this.errors.subarray(0, this.count), intervals: this.intervals, covered: this.covered };
  }

  private grow(): void {
    const larger = new Float64Array(2 * this.errors.length);
    larger.set(this.errors);
    this.errors = larger;
  }
}

/** Turns the fits of one estimator in one scenario cell into rows of bias.csv. */
export class BiasAccumulator {
  private readonly tallies = new Map<string, Tally>();
  private lastTargets: readonly Target[] = [];
  private lastTallies: readonly Tally[] = [];
  private converged = 0;
  private failed = 0;

  constructor(
    private readonly scenario: number,
    private readonly estimator: string,
  ) {}

  /** A converged fit. values holds truth, estimate, se for each target in turn; NaN marks an absent truth or se. */
  addConverged(targets: readonly Target[], values: Float64Array): void {
    if (values.length !== 3 * targets.length) {
      throw new RangeError(
        `Expected ${3 * targets.length} values, three a target, but got ${values.length}.`,
      );
    }
    if (targets !== this.lastTargets) {
      this.lastTallies = targets.map((target) => this.tallyOf(target));
      this.lastTargets = targets;
    }
    const tallies = this.lastTallies;
    for (let i = 0; i < tallies.length; i++)
      tallies[i].add(values[3 * i], values[3 * i + 1], values[3 * i + 2]);
    this.converged++;
  }

  addFailed(): void {
    this.failed++;
  }

  /** Sorted by quantity, year and statistic. */
  rows(): BiasRow[] {
    const convergence = CONVERGENCE_RATE.compute({ converged: this.converged, failed: this.failed });
    const rows = [this.row({ quantity: 'fit', year: null }, CONVERGENCE_RATE.name, convergence)];
    for (const tally of this.tallies.values()) {
      if (!tally.hasTruth) continue;
      const sample = tally.sample();
      for (const { name, compute } of ERROR_STATISTICS)
        rows.push(this.row(tally.target, name, compute(sample)));
    }
    return rows.sort(compareRows);
  }

  private tallyOf(target: Target): Tally {
    const key = `${target.year ?? ''} ${target.quantity}`;
    let tally = this.tallies.get(key);
    if (tally === undefined) this.tallies.set(key, (tally = new Tally(target)));
    return tally;
  }

  private row({ quantity, year }: Target, statistic: string, { estimate, mcse, n }: Summary): BiasRow {
    const { scenario, estimator, failed: nFailed } = this;
    return { scenario, estimator, quantity, year, statistic, estimate, mcse, n, nFailed };
  }
}

/** Text is in code-unit order, which is the same on every machine. */
function compareRows(a: BiasRow, b: BiasRow): number {
  if (a.quantity !== b.quantity) return a.quantity < b.quantity ? -1 : 1;
  if (a.year !== b.year) return (a.year ?? -Infinity) - (b.year ?? -Infinity);
  return a.statistic < b.statistic ? -1 : 1;
}
