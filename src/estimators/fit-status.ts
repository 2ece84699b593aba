import type { Bounds } from '../numerics/bounds.js';
import { solveLower, type CholeskyFactor } from '../numerics/cholesky.js';
import type { SearchResult } from '../numerics/objective.js';
import { dot, unitVector } from '../numerics/vectors.js';
import type { Assessment } from './assessment.js';

/** The largest slope, per unit of a log parameter, that counts as converged. */
export const GRADIENT_LIMIT = 1e-3;
/** A gradient is small too if a Newton step would gain less: the minimum is then within 0.0001 standard errors. */
const NEGLIGIBLE_GAIN = 5e-9;
const BOUND_MARGIN = 1e-6;
/** A log parameter with a standard error above this lies in a direction that is flat but for rounding. */
const FLAT_ERROR = 1000;

export type Verdict = Pick<Assessment, 'status' | 'message'>;

export interface FitEvidence {
  readonly result: SearchResult;
  readonly bounds: Bounds;
  /** Names the parameter and says what its reaching that bound suggests. */
  readonly describeBound: (parameter: number, side: keyof Bounds) => string;
  /** Says which catch could not be taken, if any. */
  readonly catchPenalty?: string;
  /** Absent when no Hessian was computed. Its factor is undefined when it has none. */
  readonly hessian?: { readonly factor: CholeskyFactor | undefined };
}

/** `converged`, or the first of its conditions that fails. */
export function judgeFit({ result, bounds, describeBound, catchPenalty, hessian }: FitEvidence): Verdict {
  if (!Number.isFinite(result.value + result.maxGradient)) {
    return {
      status: 'error',
      message: 'The search found no parameters with a finite objective and gradient.',
    };
  }
  if (catchPenalty !== undefined) return { status: 'catch-penalty', message: catchPenalty };
  const hits: string[] = [];
  result.point.forEach((value, parameter) => {
    if (value <= bounds.lower[parameter] + BOUND_MARGIN) hits.push(describeBound(parameter, 'lower'));
    else if (value >= bounds.upper[parameter] - BOUND_MARGIN) hits.push(describeBound(parameter, 'upper'));
  });
  if (hits.length > 0) return { status: 'on-bound', message: hits.join(' ') };
  // At a very sharp minimum, as on noise-free data, rounding alone keeps the slope above its limit.
  const isAtMinimum = hessian?.factor && promisedGain(result.gradient, hessian.factor) < NEGLIGIBLE_GAIN;
  if (result.maxGradient > GRADIENT_LIMIT && !isAtMinimum) {
    const gradient = result.maxGradient.toPrecision(2);
    return {
      status: 'large-gradient',
      message: `The search stopped at a gradient of ${gradient}, above ${GRADIENT_LIMIT}. Try estimating fewer parameters.`,
    };
  }
  if (hessian && (hessian.factor === undefined || hasFlatDirection(hessian.factor))) {
    return {
      status: 'hessian-not-positive-definite',
      message:
        'The objective is flat or falls in some direction, so the data do not determine every parameter.',
    };
  }
  return { status: 'converged' };
}

/** What a Newton step would take off the objective: g' H^-1 g / 2. */
function promisedGain(gradient: Float64Array, factor: CholeskyFactor): number {
  const whitened = gradient.slice();
  solveLower(factor, whitened);
  return dot(whitened, whitened) / 2;
}

function hasFlatDirection(factor: CholeskyFactor): boolean {
  for (let parameter = 0; parameter < factor.size; parameter++) {
    const column = unitVector(factor.size, parameter);
    solveLower(factor, column);
    if (dot(column, column) > FLAT_ERROR ** 2) return true;
  }
  return false;
}
