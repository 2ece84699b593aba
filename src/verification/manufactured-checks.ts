// A cohort that grows, disperses, moves and is fished by size, all at once. The solution is chosen first:
//   n_j(l, t) = start_j G(l, t) exp(u_j(l) - c_j t),   u_j' = -a_j s(l)
// where G is the Ornstein-Uhlenbeck Gaussian, which solves growth and dispersion alone, and s is a logistic.
// Putting that in dn_j/dt = -d(gamma n_j)/dl + D d2n_j/dl2 - Z_j n_j + T_k n_k - T_j n_j leaves the mortality
//   Z_j = c_j - gamma u_j' + D (u_j'' + u_j'^2 + 2 u_j' G'/G) + T_k n_k/n_j - T_j
// whose second term, a_j gamma s(l), is the fishing.
import { atCentres, type LengthGrid } from '../transport/length-grid.js';
import type { Field } from '../transport/stepper.js';
import { type Check, checksOf } from './check.js';
import { l1Distance, type Moments, totalOf } from './distribution.js';
import { blurOf, orderSlack } from './limits.js';
import type { Solver } from './solver.js';
import { BETA, DELTA, gridOf, ornsteinUhlenbeck } from './test-stock.js';

const SOLUTION = 'manufactured';
const START: Moments = { mean: 50, variance: 64 };
const MONTHS = 24;
const DISPERSION = 1;
const WIDTHS = [1, 0.25];

/** `decline` is c, `thinning` is a, and `leaving` is T for large fish. Small ones move half as often. */
const ZONES = [
  { start: 0.7, decline: 0.1, thinning: 0.03, leaving: 0.06 },
  { start: 0.3, decline: 0.07, thinning: 0.02, leaving: 0.03 },
];
type Zone = (typeof ZONES)[number];

/** The cohort passes the length of half selection midway. The logistic is as wide as the cohort starts. */
const [HALF_SELECTED, SPREAD] = [75, Math.sqrt(START.variance)];

const selectivity = (length: number): number => 1 / (1 + Math.exp((HALF_SELECTED - length) / SPREAD));
const movement = ({ leaving }: Zone, length: number): number => (leaving * (1 + selectivity(length))) / 2;

/** n_j/G at the start. */
function weight({ start, thinning }: Zone, length: number): number {
  return start * (1 + Math.exp((length - HALF_SELECTED) / SPREAD)) ** (-thinning * SPREAD);
}

/** By two-point Gauss quadrature in each cell, which is of fourth order. */
function exactNumbers(grid: LengthGrid, time: number): Field {
  const { mean, variance } = ornsteinUhlenbeck(START, DISPERSION, time);
  const offset = grid.width / Math.sqrt(12);
  return ZONES.map((zone) => {
    const density = (length: number): number =>
      (weight(zone, length) * Math.exp(-((length - mean) ** 2) / (2 * variance) - zone.decline * time)) /
      Math.sqrt(2 * Math.PI * variance);
    return atCentres(
      grid,
      (centre) => (grid.width * (density(centre - offset) + density(centre + offset))) / 2,
    );
  });
}

/** Z by zone and cell, at any time. What depends on length alone is worked out once. */
function mortalityOn(grid: LengthGrid): (time: number) => Field {
  const lengths = atCentres(grid, (length) => length);
  const byZone = ZONES.map((zone, j) => {
    const other = ZONES[1 - j];
    const slopes = lengths.map((length) => -zone.thinning * selectivity(length));
    const steady = lengths.map((length, cell) => {
      const slope = slopes[cell];
      const curvature = (slope * (1 - selectivity(length))) / SPREAD;
      const fishing = -(BETA - DELTA * length) * slope;
      return zone.decline + fishing + DISPERSION * (curvature + slope ** 2) - movement(zone, length);
    });
    const arriving = lengths.map(
      (length) => (movement(other, length) * weight(other, length)) / weight(zone, length),
    );
    return { slopes, steady, arriving, gain: zone.decline - other.decline };
  });
  return (time) => {
    const { mean, variance } = ornsteinUhlenbeck(START, DISPERSION, time);
    return byZone.map(({ slopes, steady, arriving, gain }) => {
      const ratio = Math.exp(gain * time);
      const rates = steady.slice();
      for (let cell = 0; cell < rates.length; cell++)
        rates[cell] +=
          (2 * DISPERSION * slopes[cell] * (mean - lengths[cell])) / variance + ratio * arriving[cell];
      return rates;
    });
  };
}

/** The L1 error over both zones, as a share of the survivors, with dt = dl/2. */
function errorAt(solver: Solver, width: number): number {
  const grid = gridOf(width);
  const { numbers } = solver.solve({
    grid,
    step: width / 2,
    months: MONTHS,
    start: exactNumbers(grid, 0),
    dispersion: { perGrowth: 0, constant: DISPERSION },
    routes: ZONES.map((zone, from) => ({
      from,
      to: 1 - from,
      byCell: atCentres(grid, (length) => movement(zone, length)),
    })),
    changingMortality: mortalityOn(grid),
  });
  const [first, second] = exactNumbers(grid, MONTHS);
  return (
    (l1Distance(numbers[0], first) + l1Distance(numbers[1], second)) / (totalOf(first) + totalOf(second))
  );
}

/**
 * The error may be that of a cohort alone (see cohort-checks.ts), plus that of splitting, whose small quantity is
 * a step's deaths and movement at their fastest. The order is held to what the Ornstein-Uhlenbeck solution asks.
 */
export function manufacturedChecks(solver: Solver): Check[] {
  const { order } = solver.scheme;
  const [coarse, fine] = WIDTHS.map((width) => errorAt(solver, width));
  const [widest, width] = WIDTHS;
  const end = ornsteinUhlenbeck(START, DISPERSION, MONTHS);
  const blur = blurOf(solver.scheme, width, SPREAD);
  const ofCohort = (blur * (end.mean - START.mean)) / end.variance / 2;
  const fastest = Math.max(
    ...ZONES.map(({ decline, thinning, leaving }) => decline + thinning * BETA + leaving),
  );
  const ofSplitting = ((fastest * width) / 2) ** order;
  const observed = Math.log(coarse / fine) / Math.log(widest / width);
  const [shortfall, slack] = [Math.max(0, order - observed), orderSlack(solver.scheme)];
  return [
    ...checksOf(SOLUTION, { L1: [fine, 0, ofCohort + ofSplitting] }),
    // An order above the stated one is no error.
    {
      solution: SOLUTION,
      quantity: 'order',
      value: observed,
      exact: order,
      error: shortfall,
      tolerance: slack,
      passed: shortfall <= slack,
    },
  ];
}
