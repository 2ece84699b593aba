import type { Cycle } from './settings.js';

/**
 * Limits on change, then on size. `status` is the estimated B/BMSY, if there is one.
 * A limit of zero sets no bound on the next, or a closed fishery could never reopen.
 */
export function limited(advice: number, previous: number, limits: Cycle['limits'], status?: number): number {
  const { maxIncrease = Infinity, maxDecrease = 1, whenAbove = 0, minTac = 0, maxTac = Infinity } = limits;
  const isSmoothed = previous > 0 && (status ?? Infinity) >= whenAbove;
  const smoothed = isSmoothed
    ? Math.min(previous * (1 + maxIncrease), Math.max(previous * (1 - maxDecrease), advice))
    : advice;
  return Math.min(maxTac, Math.max(minTac, smoothed));
}
