import { sum } from 'd3-array';

/** What went wrong behind a search's figures, over some replicates. */
export interface Failures {
  /** Fits of the estimator, or projections of the procedure, and how many of them failed. */
  readonly attempts: number;
  readonly failed: number;
  /** In all years of the closed loop, whatever the window. */
  readonly decisions: number;
  readonly fallbacks: number;
  /** The reasons for the first of each. */
  readonly firstFailure?: string;
  readonly firstFallback?: string;
}

export function totalOf(all: readonly Failures[]): Failures {
  return {
    attempts: sum(all, ({ attempts }) => attempts),
    failed: sum(all, ({ failed }) => failed),
    decisions: sum(all, ({ decisions }) => decisions),
    fallbacks: sum(all, ({ fallbacks }) => fallbacks),
    firstFailure: all.find(({ failed }) => failed > 0)?.firstFailure,
    firstFallback: all.find(({ fallbacks }) => fallbacks > 0)?.firstFallback,
  };
}
