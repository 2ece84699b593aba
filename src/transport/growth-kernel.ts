import { type Limiter, LIMITERS } from './limiters.js';
import { add, choose, type Code, constant, isAtLeast, multiply, subtract } from './pair-code.js';
import { advance, canSweepInPairs, type Face, pairedSweep, type Sweep } from './paired-sweep.js';
import type { Scheme } from './scheme.js';
import type { Substeps } from './substeps.js';
import type { Trail } from './trail.js';

let sweeps: ReadonlyMap<Limiter, Sweep> | undefined;

function compiledSweeps(): Map<Limiter, Sweep> {
  const limiters = canSweepInPairs() ? Object.values(LIMITERS) : [];
  return new Map(limiters.map((limiter) => [limiter, pairedSweep(upwindFlux, limiter.halfSlopes)]));
}

function upwindFlux({ weight, here, next, halfSlope, nextHalfSlope }: Face): Code {
  const isUpward = isAtLeast(weight, constant(0));
  return multiply(weight, choose(isUpward, add(here, halfSlope), subtract(next, nextHalfSlope)));
}

/**
 * Advects one zone's numbers along length, in place: dn/dt = -d(gamma n)/dl by MUSCL, or by the scheme's own step.
 * `inflow[zone]` fish enter evenly through the lowest face. `stage` is scratch space of the same length.
 *
 * The kernels take no fractional number as an argument, since the engine would allocate a box for it.
 */
export function grow(
  numbers: Float64Array,
  substeps: Substeps,
  inflow: Float64Array,
  zone: number,
  scheme: Scheme,
  stage: Float64Array,
  trail?: Trail,
): void {
  const { growth, limiter, stages } = scheme;
  if (growth) {
    growth.apply(numbers, substeps, inflow[zone]);
    return;
  }
  if (!limiter) throw new TypeError('A scheme needs a limiter or a growth step.');
  const sweep = (sweeps ??= compiledSweeps()).get(limiter);
  if (sweep) advance(sweep, numbers, substeps, stages, inflow, zone, trail);
  else growByAnyLimiter(numbers, substeps, inflow, zone, limiter, stages, stage, trail);
}

/** The same arithmetic, one cell at a time. */
function growByAnyLimiter(
  numbers: Float64Array,
  { count, weights }: Substeps,
  inflow: Float64Array,
  zone: number,
  limiter: Limiter,
  stages: readonly number[],
  stage: Float64Array,
  trail?: Trail,
): void {
  const last = numbers.length - 1;
  const entering = inflow[zone] / count;
  for (let substep = 0; substep < count; substep++) {
    for (let index = 0; index < stages.length; index++) {
      const source = index === 0 ? numbers : stage;
      const target = index === stages.length - 1 ? numbers : stage;
      const kept = stages[index];
      const stepped = 1 - kept;
      trail?.push(source);
      // One sweep, which may write over its source: `here` and `next` are read before their cells change.
      let here = source[0];
      let next = source[1];
      let halfSlope = 0;
      let fluxIn = entering;
      for (let cell = 0; cell < last; cell++) {
        const after = cell + 1 < last ? source[cell + 2] : next;
        const nextHalfSlope = halfSlopeOf(limiter, here, next, after);
        const courant = weights[cell + 1];
        const fluxOut = courant * (courant >= 0 ? here + halfSlope : next - nextHalfSlope);
        target[cell] = kept * numbers[cell] + stepped * (here - fluxOut + fluxIn);
        here = next;
        next = after;
        halfSlope = nextHalfSlope;
        fluxIn = fluxOut;
      }
      target[last] = kept * numbers[last] + stepped * (here + fluxIn);
    }
  }
}

/** The top cell is given itself as a neighbour, so its slope is zero like the bottom one's. */
function halfSlopeOf(limiter: Limiter, below: number, here: number, above: number): number {
  return 0.5 * limiter.slope(here - below, above - here);
}
