import { groups } from 'd3-array';
import { type Check, ROUNDING } from '../verification/check.js';
import { COHORT, LAST_MONTH } from '../verification/selective-fishing.js';
import type { Verification } from '../verification/verification.js';
import { plural } from './format-number.js';

/** The same in the terminal and on the page. */
export interface Table {
  readonly heading: string;
  readonly note: string;
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export const CHECK_COLUMNS = ['solution', 'quantity', 'value', 'exact', 'error', 'tolerance', 'result'];

const small = (value: number): string => (value === 0 ? '0' : value.toExponential(1));
const resultOf = (passed: boolean): string => (passed ? 'pass' : 'FAIL');

export function checkRow({ solution, quantity, value, exact, error, tolerance, passed }: Check): string[] {
  const precise = (number: number): string => String(Number(number.toPrecision(8)));
  return [
    solution,
    quantity,
    precise(value),
    precise(exact),
    small(error),
    small(tolerance),
    resultOf(passed),
  ];
}

export function verificationTables(
  verification: Verification,
): Record<'orders' | 'errors' | 'formulas' | 'selectiveFishing', Table> {
  return {
    orders: orders(verification),
    errors: errors(verification),
    formulas: {
      heading: 'Formulas',
      note: 'These are the same for every scheme.',
      header: CHECK_COLUMNS,
      rows: verification.formulas.map(checkRow),
    },
    selectiveFishing: selectiveFishing(verification),
  };
}

function orders({ schemes }: Verification): Table {
  const widths = schemes[0].convergence.map(({ width }) => `L1 at ${width}`);
  return {
    heading: 'Order of convergence',
    note:
      'L1 is the error on the Ornstein-Uhlenbeck solution, by cell width in cm, with dt = dl/2. The mass balance ' +
      'and the lowest density are the worst of any step in any problem. The result covers every check.',
    header: ['scheme', ...widths, 'order', 'stated', 'mass balance', 'lowest density', 'result'],
    rows: schemes.map((scheme) => [
      scheme.name,
      ...scheme.convergence.map(({ error }) => small(error)),
      scheme.observedOrder.toFixed(2),
      String(scheme.statedOrder),
      small(scheme.massBalance),
      small(scheme.lowestDensity) + (scheme.ripples ? ' waived' : ''),
      resultOf(scheme.passed),
    ]),
  };
}

function errors({ schemes }: Verification): Table {
  const bySolution = (checks: readonly Check[]): [string, Check[]][] =>
    groups(checks, ({ solution }) => solution);
  const worst = (checks: readonly Check[]): number =>
    Math.max(...checks.map(({ error, tolerance }) => error / tolerance));
  return {
    heading: 'Analytic solutions',
    note: 'The largest error on each solution, as a share of its tolerance. Above 1 fails.',
    header: ['scheme', ...bySolution(schemes[0].checks).map(([solution]) => solution)],
    rows: schemes.map(({ name, checks }) => [
      name,
      ...bySolution(checks).map(([, own]) => (worst(own) >= 1e4 ? small(worst(own)) : worst(own).toFixed(3))),
    ]),
  };
}

function selectiveFishing({ selectiveFishing }: Verification): Table {
  return {
    heading: 'Size-selective fishing',
    note:
      `A cohort after ${LAST_MONTH} months, with F per month above ${COHORT.fishedAbove} cm only, under FASST ` +
      'and under a fixed Gaussian size at age.',
    header: ['F', 'survival, FASST', 'survival, Gaussian', 'mean length, FASST', 'mean length, Gaussian'],
    rows: selectiveFishing.map(({ fishing, survival, meanLength }) => [
      String(fishing),
      ...[survival.fasst, survival.gaussian].map((share) => share.toFixed(5)),
      ...[meanLength.fasst, meanLength.gaussian].map((length) => length.toFixed(2)),
    ]),
  };
}

/** A sentence for each scheme that is not positive. */
export function waiverLines({ schemes }: Verification): string[] {
  const percent = (share: number): string => `${(100 * share).toPrecision(3)}%`;
  return schemes.flatMap(({ name, ripples }) =>
    ripples
      ? `${name}: not positive, so the lowest density is waived. On a block of fish the overshoot is ${percent(ripples.overshoot)} of its height, and the undershoot ${percent(ripples.undershoot)}.`
      : [],
  );
}

/** A sentence for each check that did not pass. */
export function failureLines({ schemes, formulas }: Verification): string[] {
  const missed = (checks: readonly Check[]): string[] =>
    checks
      .filter(({ passed }) => !passed)
      .map(
        ({ solution, quantity, error, tolerance }) =>
          `${solution}, ${quantity}: the error is ${small(error)}, and the limit is ${small(tolerance)}.`,
      );
  const bySchemes = schemes.flatMap((scheme) => {
    const overall: Partial<Record<string, string>> = {
      order: `the observed order is ${scheme.observedOrder.toFixed(3)}, and a stated order of ${scheme.statedOrder} needs ${scheme.requiredOrder}.`,
      'mass balance': `the mass balance is ${small(scheme.massBalance)}, and the limit is ${ROUNDING}.`,
      'lowest density': `the lowest density is ${small(scheme.lowestDensity)}, and must be at least 0.`,
    };
    const lines = [...scheme.failures.flatMap((failure) => overall[failure] ?? []), ...missed(scheme.checks)];
    return lines.map((line) => `${scheme.name}: ${line}`);
  });
  return [...bySchemes, ...missed(formulas)];
}

/** Of the limits alone, whatever a baseline says. */
export function verdict({ schemes, formulas }: Verification): string {
  const passed = [...schemes, ...formulas].every((result) => result.passed);
  const share = (results: readonly { readonly passed: boolean }[], noun: string): string =>
    `${results.filter((result) => result.passed).length} of ${plural(results.length, noun)}`;
  return `${passed ? 'Verified' : 'NOT verified'}: ${share(schemes, 'scheme')} and ${share(formulas, 'formula')} passed.`;
}
