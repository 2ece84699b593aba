// Growth by a user's flux or whole step. Their functions are called bare, and what they return is checked.
import { messageOf } from '../settings/input-error.js';
import type { GrowthStep } from './scheme.js';
import { growthSubsteps, wholeStep } from './substeps.js';

/** A face and the numbers in the four cells around it. The end cells are repeated beyond the grid. */
export interface FluxFace {
  /** gamma h/dl, signed, with gamma where the fish that reach the face are halfway through the substep. */
  readonly courant: number;
  readonly farBelow: number;
  readonly below: number;
  readonly above: number;
  readonly farAbove: number;
}

/** The fish that pass up through a face in one substep. */
export type Flux = (face: FluxFace) => number;

export interface GrowthInputs {
  /** gamma dt/dl at each face, for the whole step. Zero at both ends, which no fish leave by. */
  readonly courants: Float64Array;
  /** The recruits that enter from below during the step. */
  readonly inflow: number;
}

/** Changes the numbers in place, or returns the new ones. */
export type Grow =
  | ((numbers: Float64Array, step: GrowthInputs) => ArrayLike<number>)
  | ((numbers: Float64Array, step: GrowthInputs) => void);

/** Makes the error for what a user's function did. */
export type Refusal = (what: string) => Error;

function shown(value: unknown): string {
  if (value instanceof Promise) return 'a promise';
  return typeof value === 'number' || value === null ? String(value) : typeof value;
}

export function growthByFlux(flux: Flux, refusal: Refusal): GrowthStep {
  return {
    prepare(rates, width, duration) {
      const { count, weights } = growthSubsteps(rates, width, duration);
      return { count, weights: alongPaths(weights) };
    },
    apply(numbers, { count, weights }, inflow) {
      const last = numbers.length - 1;
      for (let substep = 0; substep < count; substep++) {
        let farBelow = numbers[0];
        let fluxIn = inflow / count;
        for (let cell = 0; cell < last; cell++) {
          const courant = weights[cell + 1];
          const below = numbers[cell];
          const above = numbers[cell + 1];
          const farAbove = numbers[cell + 1 < last ? cell + 2 : last];
          let fluxOut: number;
          try {
            fluxOut = flux({ courant, farBelow, below, above, farAbove });
          } catch (error) {
            throw refusal(`flux threw: ${messageOf(error)}`);
          }
          if (!Number.isFinite(fluxOut)) {
            const face = JSON.stringify({ courant, farBelow, below, above, farAbove });
            throw refusal(`flux(${face}) returned ${shown(fluxOut)}; expected a finite number`);
          }
          numbers[cell] = below - fluxOut + fluxIn;
          farBelow = below;
          fluxIn = fluxOut;
        }
        numbers[last] += fluxIn;
      }
    },
  };
}

/** A flux sees one Courant number. With that of the face itself, any would be first order where gamma varies. */
function alongPaths(courants: Float64Array): Float64Array {
  const top = courants.length - 2;
  return courants.map((courant, face) => {
    const [lower, upper] = [Math.max(1, face - 1), Math.min(top, face + 1)];
    if (courant === 0 || upper <= lower) return courant;
    return courant * (1 - (courants[upper] - courants[lower]) / (upper - lower) / 2);
  });
}

export function growthByWholeStep(grow: Grow, refusal: Refusal): GrowthStep {
  let courants = new Float64Array(0);
  return {
    prepare: wholeStep,
    apply(numbers, { weights }, inflow) {
      // A copy, since the same weights serve every later step.
      if (courants.length !== weights.length) courants = new Float64Array(weights.length);
      courants.set(weights);
      let returned: unknown;
      try {
        returned = grow(numbers, { courants, inflow });
      } catch (error) {
        throw refusal(`grow threw: ${messageOf(error)}`);
      }
      const grown = returned === undefined ? numbers : returned;
      if (!(grown instanceof Float64Array || Array.isArray(grown))) {
        if (grown instanceof Promise) grown.catch(() => undefined);
        throw refusal(`grow returned ${shown(grown)}; expected nothing, an array or a Float64Array`);
      }
      if (grown.length !== numbers.length)
        throw refusal(`grow returned ${grown.length} numbers; expected ${numbers.length}, one for each cell`);
      for (let cell = 0; cell < grown.length; cell++) {
        if (!Number.isFinite(grown[cell]))
          throw refusal(`grow gave ${shown(grown[cell])} at index ${cell}; expected a finite number`);
      }
      if (grown !== numbers) numbers.set(grown);
    },
  };
}
