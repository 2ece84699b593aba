import { PROJECTION_FAILED } from '../harness/study-results.js';
import type { CellPair, Owner, Rule, StatusChange } from './comparison.js';
import { newTally, type TalliedResult } from './judge.js';
import type { Tally } from './tally.js';

export const TRAJECTORY_QUANTITIES = [
  'ssb',
  'ssb_ssbmsy',
  'f_fmsy',
  'recruits',
  'catch',
  'tac',
  'shortfall',
] as const;

interface YearTallies {
  /** A's and then B's values in the replicate at hand, by quantity. */
  readonly rows: (readonly number[] | undefined)[];
  readonly tallies: readonly Tally[];
}

/** Everything about one procedure in one pair of cells. */
export class ProcedureTallies {
  private readonly completion: Tally;
  private readonly years = new Map<number, YearTallies>();
  private newlyFailed = 0;
  private newlyFinished = 0;

  constructor(
    private readonly name: CellPair & Owner,
    private readonly rule: Rule,
  ) {
    this.completion = newTally('converged', rule);
  }

  year(year: number): YearTallies {
    let held = this.years.get(year);
    if (!held)
      this.years.set(
        year,
        (held = { rows: [], tallies: TRAJECTORY_QUANTITIES.map(() => newTally('truth', this.rule)) }),
      );
    return held;
  }

  /** Whether each run finished the projection, or undefined where it has no such procedure. */
  closeReplicate(replicate: number, from: boolean | undefined, to: boolean | undefined): void {
    this.completion.add(replicate, Number(from), Number(to), true);
    for (const { rows, tallies } of this.years.values()) {
      const [a, b] = rows.splice(0);
      tallies.forEach((tally, i) => {
        tally.add(replicate, a?.[i] ?? NaN, b?.[i] ?? NaN, from === true && to === true);
      });
    }
    if (from === true && to === false) this.newlyFailed++;
    if (from === false && to === true) this.newlyFinished++;
  }

  statusChanges(): StatusChange[] {
    return [
      { ...this.name, from: 'finished', to: PROJECTION_FAILED, count: this.newlyFailed },
      { ...this.name, from: PROJECTION_FAILED, to: 'finished', count: this.newlyFinished },
    ].filter(({ count }) => this.rule.paired && count > 0);
  }

  results(): TalliedResult[] {
    return [
      {
        name: { ...this.name, quantity: 'projection', year: null, measure: 'converged' },
        tally: this.completion,
      },
      ...TRAJECTORY_QUANTITIES.flatMap((quantity, i) =>
        [...this.years].map(([year, { tallies }]): TalliedResult => ({
          name: { ...this.name, quantity, year, measure: 'truth' },
          tally: tallies[i],
        })),
      ),
    ];
  }
}
