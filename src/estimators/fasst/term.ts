import type { Tape, Variable } from '../../numerics/tape.js';
import { add, multiply } from '../../numerics/tape-arithmetic.js';
import { sum } from '../../numerics/tape-arrays.js';
import type { Residual } from '../assessment.js';
import { scaled } from './operations.js';

/** A component of the objective, before its weight. */
export interface Term {
  readonly value: Variable;
  /** Predictions in units of their errors. With J their Jacobian, J'J is near the term's curvature. */
  readonly signals: readonly Variable[];
  /** At the tape's last point. */
  readonly residuals?: () => Residual[];
}

/** The part of nl(x, s) = ln s + x^2/(2 s^2) + ln(2 pi)/2 that does not depend on x. */
export function normalConstant(sd: number): number {
  return Math.log(sd * Math.sqrt(2 * Math.PI));
}

/** Half the sum of squares, and a constant. */
export function normalSum(tape: Tape, standardised: Variable, constant: number): Variable {
  const squares = sum(tape, multiply(tape, standardised, standardised));
  return add(tape, scaled(tape, squares, 0.5), tape.constant(constant));
}

/** The residuals' name for a fleet's records in one zone. */
export function seriesName({ fleet, zone }: { readonly fleet: string; readonly zone?: string }): string {
  return zone === undefined ? fleet : `${fleet} in ${zone}`;
}
