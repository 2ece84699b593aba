/** A computed value beside the exact one. */
export interface Check {
  /** The analytic solution. */
  readonly solution: string;
  readonly quantity: string;
  readonly value: number;
  readonly exact: number;
  /** The absolute difference. */
  readonly error: number;
  readonly tolerance: number;
  /** False if the value is not a number. */
  readonly passed: boolean;
}

/** What is left to a result that is exact but for rounding, as a share of it. */
export const ROUNDING = 1e-12;

export function checksOf(
  solution: string,
  byQuantity: Readonly<Record<string, readonly [value: number, exact: number, tolerance: number]>>,
): Check[] {
  return Object.entries(byQuantity).map(([quantity, [value, exact, tolerance]]) => {
    const error = Math.abs(value - exact);
    return { solution, quantity, value, exact, error, tolerance, passed: error <= tolerance };
  });
}
