import type { Target } from '../statistics/bias-accumulator.js';
import type { Score } from './scoring.js';

/** What the bias statistics need from a series of fits. */
export interface FitNumbers {
  /** Only a converged fit has targets. Fits that estimate the same things share one array. */
  readonly outcomes: readonly { readonly estimator: string; readonly targets?: readonly Target[] }[];
  /** Truth, estimate and se of each converged fit's targets in turn. NaN marks one that is absent. */
  readonly values: Float64Array<ArrayBuffer>;
}

export class FitCollector {
  private readonly outcomes: FitNumbers['outcomes'][number][] = [];
  private readonly latestTargets = new Map<string, readonly Target[]>();
  private values = new Float64Array(1024);
  private length = 0;

  add(estimator: string, status: string, scores: readonly Score[]): void {
    if (status !== 'converged') {
      this.outcomes.push({ estimator });
      return;
    }
    const targets = targetsOf(scores, this.latestTargets.get(estimator));
    this.latestTargets.set(estimator, targets);
    this.outcomes.push({ estimator, targets });
    const end = this.length + 3 * scores.length;
    if (end > this.values.length) {
      const larger = new Float64Array(4 * end);
      larger.set(this.values);
      this.values = larger;
    }
    const { values } = this;
    for (const { truth, estimate, se } of scores) {
      values[this.length++] = truth ?? NaN;
      values[this.length++] = estimate;
      values[this.length++] = se ?? NaN;
    }
  }

  numbers(): FitNumbers {
    return { outcomes: this.outcomes, values: this.values.subarray(0, this.length) };
  }
}

function targetsOf(scores: readonly Score[], known: readonly Target[] | undefined): readonly Target[] {
  const isSame =
    known?.length === scores.length &&
    known.every(
      ({ quantity, year }, position) =>
        scores[position].quantity === quantity && scores[position].year === year,
    );
  return isSame ? known : scores.map(({ quantity, year }) => ({ quantity, year }));
}
