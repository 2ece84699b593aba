import type { Change } from './comparison.js';
import { Moments } from './moments.js';
import type { Significance } from './significance.js';
import { orNull, Tally } from './tally.js';

/** So many changes, with none the other way, are taken for a shift even where a test has too few to go on. */
const ONE_WAY_CHANGES = 5;

/** For runs with one seed: only replicates with a value in both count. */
export class PairedTally extends Tally {
  private readonly changes = new Moments();
  private readonly relativeChanges = new Moments();
  private largest = { change: NaN, relative: NaN, replicate: NaN };

  hasLostValues(): boolean {
    return this.lost > 0 || this.pairs === 0;
  }

  isSystematic(test: Significance): boolean {
    const { up, down, pairs } = this;
    const isOneWay = up * down === 0 && up + down >= Math.min(ONE_WAY_CHANGES, pairs / 2);
    if (isOneWay || test.ofCounts(up, down)) return true;
    const { mean, mcse } = this.relativeChanges;
    return this.measure !== 'converged' && test.ofMean(mean, mcse, pairs - 1);
  }

  change(): Change {
    return {
      nA: this.pairs || this.seenA,
      nB: this.pairs || this.seenB,
      meanA: orNull(this.a.mean),
      meanB: orNull(this.b.mean),
      meanChange: orNull(this.changes.mean),
      mcse: orNull(this.changes.mcse),
      relativeChange: orNull(this.relativeChanges.mean),
      largestChange: orNull(this.largest.change),
      largestRelativeChange: orNull(this.largest.relative),
      largestReplicate: this.differing > 0 ? this.largest.replicate : null,
      nBeyondTolerance: this.up + this.down,
      nLost: this.lost,
    };
  }

  protected gather(a: number, b: number, relative: number, replicate: number): void {
    if (!Number.isFinite(a) || !Number.isFinite(b)) return;
    this.a.add(a);
    this.b.add(b);
    this.changes.add(b - a);
    this.relativeChanges.add(relative);
    if (this.pairs === 1 || Math.abs(relative) > Math.abs(this.largest.relative))
      this.largest = { change: b - a, relative, replicate };
  }
}
