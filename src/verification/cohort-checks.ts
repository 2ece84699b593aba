import { generalisedLength } from '../biology/generalised-growth.js';
import { type Check, checksOf } from './check.js';
import { l1Distance, type Moments, momentsOf, normalCells } from './distribution.js';
import { blurOf } from './limits.js';
import type { Problem, Solver } from './solver.js';
import { BETA, DELTA, gridOf, GROWTH, LINF, ornsteinUhlenbeck } from './test-stock.js';

const START: Moments = { mean: 50, variance: 64 };
const MONTHS = 24;
const CONSTANT_DISPERSION = { perGrowth: 0, constant: 1 };
const FINE = gridOf(0.25);

type Rates = Pick<Problem, 'growth' | 'dispersion'>;

/** One cohort without deaths, with dt = dl/2. */
function grown(solver: Solver, width: number, rates: Rates): Float64Array {
  const grid = gridOf(width);
  const start = [normalCells(grid, START)];
  return solver.solve({ grid, step: width / 2, months: MONTHS, start, ...rates }).numbers[0];
}

/** The L1 error of the cell probabilities. */
export function ornsteinUhlenbeckError(solver: Solver, width: number): number {
  const exact = ornsteinUhlenbeck(START, CONSTANT_DISPERSION.constant, MONTHS);
  const numbers = grown(solver, width, { dispersion: CONSTANT_DISPERSION });
  return l1Distance(numbers, normalCells(gridOf(width), exact));
}

export function cohortChecks(solver: Solver): Check[] {
  const exact = ornsteinUhlenbeck(START, CONSTANT_DISPERSION.constant, MONTHS);
  return [
    ...compared(solver, 'Ornstein-Uhlenbeck', { dispersion: CONSTANT_DISPERSION }, exact, true),
    ...dispersionByGrowth(solver),
    ...growthByAge(solver),
  ];
}

/** mean' = beta - delta (mean + u) and var' = -2 delta var + 2 (u gamma(mean) + v). */
function dispersionByGrowth(solver: Solver): Check[] {
  const [u, v] = [0.5, 0.5];
  const decay = Math.exp(-DELTA * MONTHS);
  const limit = LINF - u;
  const gap = START.mean - limit;
  const settled = (u * (BETA - DELTA * limit) + v) / DELTA;
  const exact = {
    mean: limit + gap * decay,
    variance: settled + (START.variance - settled) * decay ** 2 - 2 * u * gap * (decay - decay ** 2),
  };
  return compared(solver, 'D = u gamma + v', { dispersion: { perGrowth: u, constant: v } }, exact, false);
}

/** Lbar = Linf (1 - E)^(1/X), and the variance rises by 2 D a. */
function growthByAge(solver: Solver): Check[] {
  const [k, power] = [0.02, 0.6];
  const ageAtStart = -Math.log(1 - (START.mean / LINF) ** power) / (k * power);
  const exact = {
    mean: LINF * (1 - Math.exp(-k * power * (ageAtStart + MONTHS))) ** (1 / power),
    variance: START.variance + 2 * CONSTANT_DISPERSION.constant * MONTHS,
  };
  // As in the operating model, a step's rate is the rise of the curve during it.
  const curve = { ...GROWTH, k, anabolicExponent: 3 - power };
  const lengthAt = (time: number): number => generalisedLength(curve, 0, ageAtStart + time);
  const step = FINE.width / 2;
  const growth = (time: number): Float64Array =>
    new Float64Array(FINE.cells + 1).fill((lengthAt(time + step) - lengthAt(time)) / step);
  return compared(solver, 'growth by age', { growth, dispersion: CONSTANT_DISPERSION }, exact, true);
}

/** A Gaussian whose variance is out by a share e is at an L1 distance of e/2 at most. */
function compared(
  solver: Solver,
  solution: string,
  rates: Rates,
  exact: Moments,
  isGaussian: boolean,
): Check[] {
  const numbers = grown(solver, FINE.width, rates);
  const { mean, variance } = momentsOf(FINE, numbers);
  const blur = blurOf(solver.scheme, FINE.width, Math.sqrt(START.variance));
  const excess = blur * (exact.mean - START.mean);
  return checksOf(solution, {
    mean: [mean, exact.mean, blur / 2],
    variance: [variance, exact.variance, excess],
    ...(isGaussian && {
      L1: [l1Distance(numbers, normalCells(FINE, exact)), 0, excess / exact.variance / 2],
    }),
  });
}
