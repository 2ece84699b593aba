// What a scheme's stated order allows it, with dt = dl/2.
import type { Scheme } from '../transport/scheme.js';
import { wholeStep } from '../transport/substeps.js';
import { BETA } from './test-stock.js';

/** It may be backward Euler, which adds gamma dt to the variance for each cm grown, besides upwinding's dl. */
function mayBeImplicit({ order, growth }: Scheme): boolean {
  return order === 1 && growth?.prepare === wholeStep;
}

/**
 * At first order, a fish is placed to within half a cell, and upwinding adds at most dl to the variance for each
 * cm grown. Each further order multiplies that by dl/sd. Upwinding attains its bound, so this also takes in the
 * next order's term.
 */
export function blurOf(scheme: Scheme, width: number, sd: number): number {
  const coarseness = width / sd;
  const blur = width * coarseness ** (scheme.order - 1) * (1 + coarseness);
  return mayBeImplicit(scheme) ? blur * (1 + BETA / 2) : blur;
}

/** How far the observed order may fall short. Large errors, as at first order, fall more slowly than in the limit. */
export function orderSlack(scheme: Scheme): number {
  if (scheme.order > 1) return 0.1;
  return mayBeImplicit(scheme) ? 0.25 : 0.15;
}
