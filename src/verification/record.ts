import { type Check, ROUNDING } from './check.js';
import type { Verification } from './verification.js';
import type { SchemeVerification } from './verify-scheme.js';

/** A value and the range that it must lie in. Null stands for a number that is absent or not finite. */
export interface CheckRecord {
  /** Empty for a formula. */
  readonly scheme: string;
  readonly solution: string;
  readonly quantity: string;
  readonly value: number | null;
  readonly exact: number | null;
  readonly error: number | null;
  readonly atLeast: number | null;
  readonly atMost: number | null;
  readonly passed: boolean;
  /** It has no limit, since the scheme declares that it is not positive. */
  readonly waived: boolean;
}

/** What a folder keeps of a verification. */
export interface VerificationRecord {
  readonly checks: readonly CheckRecord[];
  readonly convergence: readonly {
    readonly scheme: string;
    readonly width: number;
    readonly l1Error: number | null;
  }[];
}

type Numbers = readonly [value: number, exact: number, error: number, atLeast: number, atMost: number];

const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);

export function recordOf({ schemes, formulas }: Verification): VerificationRecord {
  return {
    checks: [...schemes.flatMap(schemeRecords), ...formulas.map((check) => checkRecord('', check))],
    convergence: schemes.flatMap(({ name, convergence }) =>
      convergence.map(({ width, error }) => ({ scheme: name, width, l1Error: finite(error) })),
    ),
  };
}

function limitsOf(numbers: Numbers): Pick<CheckRecord, 'value' | 'exact' | 'error' | 'atLeast' | 'atMost'> {
  const [value, exact, error, atLeast, atMost] = numbers.map(finite);
  return { value, exact, error, atLeast, atMost };
}

function checkRecord(scheme: string, check: Check): CheckRecord {
  const { solution, quantity, value, exact, error, tolerance, passed } = check;
  // An order may be as high as it likes.
  const atMost = quantity === 'order' ? NaN : exact + tolerance;
  const limits = limitsOf([value, exact, error, exact - tolerance, atMost]);
  return { scheme, solution, quantity, ...limits, passed, waived: false };
}

function schemeRecords(scheme: SchemeVerification): CheckRecord[] {
  const { name, failures, observedOrder, statedOrder, requiredOrder, massBalance, lowestDensity, ripples } =
    scheme;
  const overall = (solution: string, quantity: string, numbers: Numbers, waived = false): CheckRecord => ({
    scheme: name,
    solution,
    quantity,
    ...limitsOf(numbers),
    passed: !failures.includes(quantity),
    waived,
  });
  const ripple = (quantity: string, share: number): CheckRecord =>
    overall('block', quantity, [share, 0, share, NaN, NaN], true);
  return [
    overall('Ornstein-Uhlenbeck', 'order', [observedOrder, statedOrder, NaN, requiredOrder, NaN]),
    overall('all', 'mass balance', [massBalance, 0, massBalance, 0, ROUNDING]),
    overall(
      'all',
      'lowest density',
      [lowestDensity, NaN, NaN, ripples ? NaN : 0, NaN],
      ripples !== undefined,
    ),
    ...(ripples ? [ripple('overshoot', ripples.overshoot), ripple('undershoot', ripples.undershoot)] : []),
    ...scheme.checks.map((check) => checkRecord(name, check)),
  ];
}
