import { multiply, subtract } from './pair-code.js';
import { advance, pairedSweep } from './paired-sweep.js';
import type { Scheme } from './scheme.js';
import type { Substeps } from './substeps.js';
import type { Trail } from './trail.js';

const SWEEP = pairedSweep(({ weight, here, next }) => multiply(weight, subtract(here, next)));
const NO_INFLOW = Float64Array.of(0);

/** Spreads one zone's numbers along length, in place: dn/dt = d(D dn/dl)/dl, with no flux through the ends. */
export function disperse(numbers: Float64Array, substeps: Substeps, { stages }: Scheme, trail?: Trail): void {
  if (substeps.count > 0) advance(SWEEP, numbers, substeps, stages, NO_INFLOW, 0, trail);
}
