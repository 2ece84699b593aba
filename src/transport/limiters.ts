import { add, type Code, constant, divide, isAbove, larger, multiply, onlyIf, smaller } from './pair-code.js';

/** Rebuilds the density within a length cell as a line. */
export interface Limiter {
  /**
   * The change across the cell, from the differences to the cells below and above it. Densities stay positive
   * if it is zero where their signs differ, and elsewhere at most twice the smaller.
   */
  slope(below: number, above: number): number;
}

interface BuiltInLimiter extends Limiter {
  /** Half of `slope`, to the last bit, for two cells at a time. */
  readonly halfSlopes: (below: Code, above: Code) => Code;
}

// These keep van Leer's slope within twice the smaller difference despite rounding and underflow.
const NEARLY_ONE = 1 - 4 * Number.EPSILON;
export const LEAST_PRODUCT = 1e-290;

const ZERO = constant(0);

export const LIMITERS: Readonly<Record<'upwind' | 'minmod' | 'van-leer', BuiltInLimiter>> = {
  upwind: { slope: () => 0, halfSlopes: () => ZERO },
  minmod: {
    slope: (a, b) => Math.max(0, Math.min(a, b)) + Math.min(0, Math.max(a, b)),
    halfSlopes: (a, b) =>
      multiply(constant(0.5), add(larger(ZERO, smaller(a, b)), smaller(ZERO, larger(a, b)))),
  },
  'van-leer': {
    slope: (a, b) => (a * b > LEAST_PRODUCT ? (2 * NEARLY_ONE * (a * b)) / (a + b) : 0),
    halfSlopes: (a, b) =>
      onlyIf(
        isAbove(multiply(a, b), constant(LEAST_PRODUCT)),
        divide(multiply(constant(NEARLY_ONE), multiply(a, b)), add(a, b)),
      ),
  },
};
