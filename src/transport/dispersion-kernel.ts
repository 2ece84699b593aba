import { multiply, subtract } from './pair-code.js';
import { advance, canSweepInPairs, pairedSweep, type Sweep } from './paired-sweep.js';
import type { Scheme } from './scheme.js';
import type { Substeps } from './substeps.js';
import type { Trail } from './trail.js';

const NO_INFLOW = Float64Array.of(0);

let sweep: Sweep | undefined;

/** Spreads one zone's numbers along length, in place: dn/dt = d(D dn/dl)/dl, with no flux through the ends. */
export function disperse(numbers: Float64Array, substeps: Substeps, { stages }: Scheme, trail?: Trail): void {
  if (substeps.count === 0) return;
  if (canSweepInPairs()) {
    sweep ??= pairedSweep(({ weight, here, next }) => multiply(weight, subtract(here, next)));
    advance(sweep, numbers, substeps, stages, NO_INFLOW, 0, trail);
  } else {
    disperseByCell(numbers, substeps, stages, trail);
  }
}

/** The same arithmetic, one cell at a time. */
function disperseByCell(
  numbers: Float64Array,
  { count, weights }: Substeps,
  stages: readonly number[],
  trail?: Trail,
): void {
  const last = numbers.length - 1;
  const stage = new Float64Array(numbers.length);
  for (let substep = 0; substep < count; substep++) {
    for (let index = 0; index < stages.length; index++) {
      const source = index === 0 ? numbers : stage;
      const target = index === stages.length - 1 ? numbers : stage;
      const kept = stages[index];
      trail?.push(source);
      let fluxIn = 0;
      for (let cell = 0; cell <= last; cell++) {
        const fluxOut = cell < last ? weights[cell + 1] * (source[cell] - source[cell + 1]) : 0;
        target[cell] = kept * numbers[cell] + (1 - kept) * (source[cell] - fluxOut + fluxIn);
        fluxIn = fluxOut;
      }
    }
  }
}
