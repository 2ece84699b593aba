import type { Scheme } from '../transport/scheme.js';
import { type Check, ROUNDING } from './check.js';
import { cohortChecks, ornsteinUhlenbeckError } from './cohort-checks.js';
import { growthChecks } from './growth-checks.js';
import { orderSlack } from './limits.js';
import { manufacturedChecks } from './manufactured-checks.js';
import { type Ripples, ripplesOf } from './overshoot.js';
import { roughProblems } from './rough-problems.js';
import { Solver } from './solver.js';
import { steadyStateChecks } from './steady-state-checks.js';
import { tagChecks, twoZoneChecks } from './total-checks.js';

const WIDTHS = [1, 0.5, 0.25];

export interface SchemeVerification {
  readonly name: string;
  readonly statedOrder: number;
  /** The slope of ln error against ln width, from the widest cells to the narrowest. */
  readonly observedOrder: number;
  /** The least observed order that passes. */
  readonly requiredOrder: number;
  /** The L1 error on the Ornstein-Uhlenbeck solution, with dt = dl/2. */
  readonly convergence: readonly { readonly width: number; readonly error: number }[];
  /** The largest share of the fish that any step lost or made. */
  readonly massBalance: number;
  /** In fish per cm, after any step. */
  readonly lowestDensity: number;
  /** Only for a scheme that declares that it is not positive, whose lowest density is waived. */
  readonly ripples?: Ripples;
  readonly checks: readonly Check[];
  /** The names of whatever did not pass. */
  readonly failures: readonly string[];
  readonly passed: boolean;
}

export function verifyScheme(scheme: Scheme): SchemeVerification {
  const solver = new Solver(scheme);
  const convergence = WIDTHS.map((width) => ({ width, error: ornsteinUhlenbeckError(solver, width) }));
  const checks = [cohortChecks, steadyStateChecks, twoZoneChecks, tagChecks].flatMap((run) => run(solver));
  checks.push(...manufacturedChecks(solver), ...growthChecks(solver));
  for (const problem of roughProblems()) solver.solve(problem);

  const [coarse, fine] = [convergence[0], convergence[convergence.length - 1]];
  const observedOrder = Math.log(coarse.error / fine.error) / Math.log(coarse.width / fine.width);
  const requiredOrder = scheme.order - orderSlack(scheme);
  const { massBalance, lowestDensity } = solver;
  const isWaived = scheme.positive === false;
  const failures = [
    { name: 'order', passed: observedOrder >= requiredOrder },
    { name: 'mass balance', passed: massBalance <= ROUNDING },
    { name: 'lowest density', passed: isWaived ? Number.isFinite(lowestDensity) : lowestDensity >= 0 },
    ...checks.map(({ solution, quantity, passed }) => ({ name: `${solution}: ${quantity}`, passed })),
  ].flatMap(({ name, passed }) => (passed ? [] : [name]));
  return {
    name: scheme.name,
    statedOrder: scheme.order,
    observedOrder,
    requiredOrder,
    convergence,
    massBalance,
    lowestDensity,
    ...(isWaived && { ripples: ripplesOf(scheme) }),
    checks,
    failures,
    passed: failures.length === 0,
  };
}
