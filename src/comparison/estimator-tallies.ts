import type { CellPair, Rule, StatusChange } from './comparison.js';
import { EstimateTallies } from './estimate-tallies.js';
import { newTally, type TalliedResult } from './judge.js';
import type { Tally } from './tally.js';

/** Everything about one estimator in one pair of cells. */
export class EstimatorTallies {
  private readonly convergence: Tally;
  private readonly quantities = new Map<string, Map<number | null, EstimateTallies>>();
  private readonly changes = new Map<string, StatusChange>();

  constructor(
    private readonly name: CellPair & { readonly estimator: string },
    private readonly rule: Rule,
  ) {
    this.convergence = newTally('converged', rule);
  }

  talliesOf(quantity: string, year: number | null): EstimateTallies {
    let years = this.quantities.get(quantity);
    if (!years) this.quantities.set(quantity, (years = new Map<number | null, EstimateTallies>()));
    let tallies = years.get(year);
    if (!tallies)
      years.set(year, (tallies = new EstimateTallies({ ...this.name, quantity, year }, this.rule)));
    return tallies;
  }

  /** A status is undefined where a run has no such fit. */
  closeReplicate(replicate: number, from: string | undefined, to: string | undefined): void {
    const [a, b] = [from, to].map((status) => (status === undefined ? NaN : Number(status === 'converged')));
    this.convergence.add(replicate, a, b, true);
    for (const years of this.quantities.values())
      for (const tallies of years.values()) tallies.closeReplicate(replicate, a + b === 2);
    if (!this.rule.paired || from === undefined || to === undefined || from === to) return;
    const key = `${from} ${to}`;
    this.changes.set(key, { ...this.name, from, to, count: (this.changes.get(key)?.count ?? 0) + 1 });
  }

  statusChanges(): StatusChange[] {
    return [...this.changes.values()];
  }

  results(): TalliedResult[] {
    return [
      { name: { ...this.name, quantity: 'fit', year: null, measure: 'converged' }, tally: this.convergence },
      ...[...this.quantities.values()].flatMap((years) =>
        [...years.values()].flatMap((each) => each.results()),
      ),
    ];
  }
}
