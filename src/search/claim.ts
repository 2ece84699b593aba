import { findRoot } from '../numerics/roots.js';
import { special } from '../numerics/special-functions.js';
import type { Design } from '../scenarios/design.js';
import type { Claim } from '../scenarios/measure.js';
import type { Summary } from '../statistics/monte-carlo.js';
import { describeMeasure } from './measure-samples.js';

/** How far the statistic lies on the wrong side of the claim. Negative where it holds, and NaN without a value. */
export function excessOf({ absolute, below, above = NaN }: Claim, { estimate }: Summary): number {
  if (estimate === null) return NaN;
  return below === undefined ? above - estimate : (absolute ? Math.abs(estimate) : estimate) - below;
}

/** Whether the claim is broken by more than this many Monte Carlo errors. */
export function isBrokenBy(errors: number, claim: Claim, summary: Summary): boolean {
  return excessOf(claim, summary) > errors * (summary.mcse ?? NaN);
}

/** `holds` and `broken` are by more than two Monte Carlo errors. */
export type Standing = 'holds' | 'unclear' | 'broken' | 'no-value';

export function standingOf(claim: Claim, summary: Summary): Standing {
  if (summary.estimate === null) return 'no-value';
  if (isBrokenBy(2, claim, summary)) return 'broken';
  return excessOf(claim, summary) < -2 * (summary.mcse ?? NaN) ? 'holds' : 'unclear';
}

/** The point of Student's t that is exceeded with this chance. */
export function criticalErrors(chance: number, sampleSize: number): number {
  const freedom = sampleSize - 1;
  if (freedom < 2) return Infinity;
  return findRoot(
    (t) => special().incbet(freedom / 2, 0.5, freedom / (freedom + t * t)) / 2 - chance,
    0,
    1e4,
  );
}

export function describeClaim(claim: Claim, design: Design): string {
  const { absolute, below, above = NaN } = claim;
  return `the ${absolute ? 'absolute ' : ''}${describeMeasure(claim, [design])} is ${below === undefined ? `above ${above}` : `under ${below}`}`;
}
