import type { Change, Measure } from './comparison.js';
import { Moments } from './moments.js';
import type { Significance } from './significance.js';

/** Sizes below this are rounding error about zero, so a change is never taken relative to less. */
const SMALLEST_SIZE = 1e-12;

/** One result in both runs, gathered replicate by replicate in constant memory. */
export abstract class Tally {
  /** Replicates with a value in each run. */
  seenA = 0;
  seenB = 0;
  /** Replicates that should have a value in both runs, and have it only in A, or only in B. */
  protected lost = 0;
  protected gained = 0;
  protected pairs = 0;
  /** Of the pairs: those that differ at all, and those up or down beyond the tolerance. */
  protected differing = 0;
  protected up = 0;
  protected down = 0;
  protected readonly a = new Moments();
  protected readonly b = new Moments();
  /** Errors are shares already, so a change in one below 100% counts as it stands. */
  protected readonly smallestSize: number;

  constructor(
    protected readonly measure: Measure,
    private readonly tolerance: number,
  ) {
    this.smallestSize = ['truth', 'estimate', 'se'].includes(measure) ? SMALLEST_SIZE : 1;
  }

  /** NaN is absent. `bothConverged` says that neither absence is due to a failed fit. */
  add(replicate: number, a: number, b: number, bothConverged: boolean, smallestSize = 0): void {
    const inA = Number.isFinite(a);
    const inB = Number.isFinite(b);
    if (inA) this.seenA++;
    if (inB) this.seenB++;
    if (bothConverged && inA && !inB) this.lost++;
    if (bothConverged && inB && !inA) this.gained++;
    const relative = (b - a) / Math.max((Math.abs(a) + Math.abs(b)) / 2, this.smallestSize, smallestSize);
    if (inA && inB) {
      this.pairs++;
      if (a !== b) this.differing++;
      if (relative > this.tolerance) this.up++;
      if (relative < -this.tolerance) this.down++;
    }
    this.gather(a, b, relative, replicate);
  }

  /** Whether any one replicate is beyond the tolerance or has lost its value, or none has it in both runs. */
  get needsTest(): boolean {
    return this.seenA > 0 && this.seenB > 0 && (this.up + this.down + this.lost > 0 || this.pairs === 0);
  }

  get isIdentical(): boolean {
    return this.differing + this.gained === 0;
  }

  /** Whether values are missing from B that chance would not account for. */
  abstract hasLostValues(test: Significance): boolean;
  /** Whether the change is more than Monte Carlo error. */
  abstract isSystematic(test: Significance): boolean;
  abstract change(): Change;
  protected abstract gather(a: number, b: number, relative: number, replicate: number): void;
}

export function orNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}
