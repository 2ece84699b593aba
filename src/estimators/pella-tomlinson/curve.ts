// Production is written P/K = -rate x (x^(n-1) - 1)/(n - 1), where rate = Cmax n^(n/(n-1)) is the share of a
// small shortfall from K that grows back in a year: Schaefer's r, when n = 2.
import { peakDepletion } from '../../biology/production.js';
import type { Tape, Variable } from '../../numerics/tape.js';

/** Above this rate the unfished stock swings ever wider around K. */
export const STABLE_RATE = 2;

/** rate/Cmax = n^(n/(n-1)) = n/b. It rises with n from 1. */
export function ratePerCmax(shape: number): number {
  return shape / peakDepletion(shape);
}

/** b = n^(1/(1-n)) on the tape. */
export function recordPeakDepletion(tape: Tape, shape: Variable): Variable {
  return tape.record([1], ({ value, adjoint }) => ({
    forward() {
      value[0] = peakDepletion(shape.value[0]);
    },
    backward() {
      // d ln b/dn = (ln n - d/n)/d^2 with d = n - 1, by its series where that cancels.
      const excess = shape.value[0] - 1;
      const slope =
        Math.abs(excess) < 1e-4
          ? 1 / 2 - excess * (2 / 3 - (3 / 4) * excess)
          : (Math.log1p(excess) - excess / shape.value[0]) / (excess * excess);
      shape.adjoint[0] += adjoint[0] * value[0] * slope;
    },
  }))[0];
}

/** (x^d - 1)/d with d = n - 1: x - 1 for Schaefer and ln x for Fox. */
export function bendOf(depletion: number, excess: number): number {
  if (excess === 1) return depletion - 1;
  const logDepletion = Math.log(depletion);
  // exp is the quicker, and is as good away from Fox.
  if (Math.abs(excess) > 0.25) return (Math.exp(excess * logDepletion) - 1) / excess;
  return excess === 0 ? logDepletion : Math.expm1(excess * logDepletion) / excess;
}

/** d bend/dn = (x^d ln x - bend)/d, by its series where that cancels. */
export function bendPerShape(depletion: number, excess: number, bend: number): number {
  const logDepletion = Math.log(depletion);
  const exponent = excess * logDepletion;
  return Math.abs(exponent) < 1e-4
    ? logDepletion * logDepletion * (1 / 2 + exponent * (1 / 3 + exponent / 8))
    : ((1 + excess * bend) * logDepletion - bend) / excess;
}
