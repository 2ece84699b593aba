import { mean, rollups } from 'd3-array';
import type { Bounds } from '../../numerics/bounds.js';
import { dot, total, unitVector } from '../../numerics/vectors.js';
import type { Residual } from '../assessment.js';
import type { Verdict } from '../fit-status.js';
import type { Model } from './model.js';
import type { Month } from './population.js';
import type { Optimum } from './search.js';

/**
 * The limiter and the positive parts leave kinks, on which a minimum may lie with a gradient that is not zero.
 * So a gradient is small if a Newton step would gain less than this: the point is within 0.05 standard errors.
 */
export const GAIN_LIMIT = 1e-3;
/** A log parameter with a standard error above this lies in a direction that is flat but for rounding. */
export const FLAT_ERROR = 30;
/** The root mean square of a table's standardised residuals above which it is badly fitted. */
const MISFIT = 2;
const BOUND_MARGIN = 1e-6;
/** The yearly change in biomass above which a spin-up has not reached its cycle. */
const UNSETTLED = 1e-3;

export function judge(model: Model, optimum: Optimum, { lower, upper }: Bounds): Verdict {
  const { point, value, maxGradient, gain } = optimum;
  if (!Number.isFinite(value + maxGradient + gain))
    return {
      status: 'error',
      message: 'The search found no parameters with a finite objective and gradient.',
    };
  const hits = model.parameters.list.flatMap(({ name }, index) => {
    const side = [lower, upper].findIndex((ends) => Math.abs(point[index] - ends[index]) <= BOUND_MARGIN);
    if (side < 0 || lower[index] === upper[index]) return [];
    return [`${name.replace(/^ln /, '')} is on its ${side === 0 ? 'lower' : 'upper'} bound.`];
  });
  if (hits.length > 0)
    return {
      status: 'on-bound',
      message: `${hits.slice(0, 5).join(' ')} Fix it, give it a prior or widen its bounds.`,
    };
  const flat = model.parameters.estimated.filter(({ index }) => {
    const slopes = optimum.scaling?.slopes(unitVector(point.length, index));
    return slopes && dot(slopes, slopes) > FLAT_ERROR ** 2;
  });
  if (flat.length > 0) {
    return {
      status: 'hessian-not-positive-definite',
      message: `The data do not determine ${flat.map(({ path }) => path.join('.')).join(', ')} here. Try other starts, fixed values or priors.`,
    };
  }
  if (gain <= GAIN_LIMIT) return { status: 'converged' };
  return {
    status: 'large-gradient',
    message:
      `The search stopped where its gradient still promises a fall of ${gain.toPrecision(2)}, above ${GAIN_LIMIT}. ` +
      'Try estimating fewer parameters.',
  };
}

/** Whether the spin-ups had reached their yearly cycles, at the tape's last point. */
export function hasSettled({ population, rates }: Model): boolean {
  const mass = rates.mass.value;
  const biomass = (numbers: Float64Array): number =>
    total(numbers.map((fish, at) => fish * mass[at % mass.length]));
  const isCycle = (year: readonly Month[]): boolean =>
    Math.abs(biomass(year[11].end.value) / biomass(year[0].start.value) - 1) < UNSETTLED;
  return isCycle(population.unfished) && isCycle(population.initial);
}

/** A search can settle on a minimum that is not the least, and its residuals are then the only sign. */
export function misfitNotices(residuals: readonly Residual[]): string[] {
  return rollups(
    residuals,
    (rows) => Math.sqrt(mean(rows, ({ residual }) => residual ** 2) ?? 0),
    ({ table }) => table,
  )
    .filter(([, spread]) => spread > MISFIT)
    .map(
      ([table]) =>
        `The residuals of the ${table} table are over ${MISFIT} times as wide as assumed. The model is wrong, the ` +
        'errors are understated, or the search found a local minimum: try other starts.',
    );
}
