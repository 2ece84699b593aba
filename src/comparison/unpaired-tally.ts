import type { Change } from './comparison.js';
import { Moments } from './moments.js';
import type { Significance } from './significance.js';
import { orNull, Tally } from './tally.js';

/** For runs with different seeds: two independent samples. */
export class UnpairedTally extends Tally {
  /** The values on an inverse hyperbolic sine scale: a logarithm that takes zero and either sign. */
  private readonly logA = new Moments();
  private readonly logB = new Moments();

  hasLostValues(test: Significance): boolean {
    return this.lost > this.gained && test.ofCounts(this.lost, this.gained);
  }

  isSystematic(test: Significance): boolean {
    const { a, b, logA, logB } = this;
    if (this.measure === 'converged') {
      const rarerOutcomes = ({ mean, n }: Moments): number =>
        Math.round(n * (a.mean + b.mean > 1 ? 1 - mean : mean));
      return test.ofCounts(rarerOutcomes(a), rarerOutcomes(b));
    }
    // The smaller sample's degrees of freedom, which is cautious beside Welch's.
    return test.ofMean(logB.mean - logA.mean, Math.hypot(logA.mcse, logB.mcse), Math.min(a.n, b.n) - 1);
  }

  change(): Change {
    const { a, b, logA, logB } = this;
    return {
      nA: a.n,
      nB: b.n,
      meanA: orNull(a.mean),
      meanB: orNull(b.mean),
      meanChange: orNull(b.mean - a.mean),
      mcse: orNull(Math.hypot(a.mcse, b.mcse)),
      relativeChange: orNull(this.measure === 'converged' ? b.mean - a.mean : logB.mean - logA.mean),
      largestChange: null,
      largestRelativeChange: null,
      largestReplicate: null,
      nBeyondTolerance: null,
      nLost: null,
    };
  }

  protected gather(a: number, b: number): void {
    if (Number.isFinite(a)) {
      this.a.add(a);
      this.logA.add(Math.asinh(a / this.smallestSize));
    }
    if (Number.isFinite(b)) {
      this.b.add(b);
      this.logB.add(Math.asinh(b / this.smallestSize));
    }
  }
}
