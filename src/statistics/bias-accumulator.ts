import { max } from 'd3-array';
import type { BiasRow } from './bias-row.js';
import { CONVERGENCE_RATE, ERROR_STATISTICS, VALUE_STATISTICS } from './estimator-statistics.js';
import { intervalHolds } from './interval.js';
import type { Summary } from './monte-carlo.js';
import { type Spill, SpillingList } from './spilling-list.js';

/** A quantity that is scored, in one year if it is a series. */
export interface Target {
  readonly quantity: string;
  readonly year: number | null;
}

/** Mohn's rho has no truth, so its own values are summarised. */
const RHO_PREFIX = 'mohn_rho:';

/** The errors and intervals of one target so far. */
class Tally {
  readonly values: SpillingList;
  private readonly isRho: boolean;
  private hasTruth = false;
  private intervals = 0;
  private covered = 0;

  constructor(
    readonly target: Target,
    spill: Spill | undefined,
  ) {
    this.values = new SpillingList(spill);
    this.isRho = target.quantity.startsWith(RHO_PREFIX);
  }

  add(truth: number, estimate: number, se: number): void {
    if (!Number.isFinite(truth)) {
      if (this.isRho && Number.isFinite(estimate)) this.values.push(estimate);
      return;
    }
    this.hasTruth = true;
    if (!Number.isFinite(estimate)) return;
    if (se >= 0 && se < Infinity) {
      this.intervals++;
      this.covered += +intervalHolds(truth, estimate, se);
    }
    const error = (estimate - truth) / truth;
    if (Number.isFinite(error)) this.values.push(error);
  }

  get isScored(): boolean {
    return this.hasTruth || this.isRho;
  }

  summaries(): [statistic: string, summary: Summary][] {
    const { intervals, covered } = this;
    const values = this.values.all();
    return this.isRho
      ? VALUE_STATISTICS.map(({ name, compute }) => [name, compute(values)])
      : ERROR_STATISTICS.map(({ name, compute }) => [name, compute({ errors: values, intervals, covered })]);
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
    /** Without it, every error is held in memory. */
    private readonly spill?: Spill,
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

  /** Frees the memory of the last fits. More may follow. */
  rest(): void {
    for (const { values } of this.tallies.values()) values.rest();
  }

  /** Sorted by quantity, year and statistic. */
  rows(): BiasRow[] {
    return this.rowsOf([...this.tallies.values()]).sort(compareRows);
  }

  /** One of the rows. The year of a series defaults to its last. */
  find(statistic: string, quantity?: string, year?: number): BiasRow | undefined {
    const own = [...this.tallies.values()].filter(
      ({ target, isScored }) => isScored && target.quantity === quantity,
    );
    const wanted = year ?? max(own, ({ target }) => target.year) ?? null;
    const rows = this.rowsOf(own.filter(({ target }) => target.year === wanted));
    return rows.find((row) => row.statistic === statistic);
  }

  private rowsOf(tallies: readonly Tally[]): BiasRow[] {
    const convergence = CONVERGENCE_RATE.compute({ converged: this.converged, failed: this.failed });
    return [
      this.row({ quantity: 'fit', year: null }, CONVERGENCE_RATE.name, convergence),
      ...tallies
        .filter(({ isScored }) => isScored)
        .flatMap((tally) =>
          tally.summaries().map(([name, summary]) => this.row(tally.target, name, summary)),
        ),
    ];
  }

  private tallyOf(target: Target): Tally {
    const key = `${target.year ?? ''} ${target.quantity}`;
    let tally = this.tallies.get(key);
    if (tally === undefined) this.tallies.set(key, (tally = new Tally(target, this.spill)));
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
