import type { DataSet } from '../../data/data-set.js';
import { messageOf } from '../../settings/input-error.js';
import { assess, failedFit } from '../assess.js';
import type { Assessment } from '../assessment.js';
import type { Estimator, FitOptions } from '../estimator.js';

/** A fit under examination, with what it takes to repeat it. */
export interface Subject {
  readonly estimator: Estimator;
  readonly settings: object;
  readonly data: DataSet;
  readonly fit: Assessment;
}

/** Stands in for a diagnostic that cannot be had, and says why. */
export interface Unavailable {
  readonly unavailable: string;
}

export type Outcome = Pick<Assessment, 'status' | 'message'>;

/** Objectives closer than this belong to the same optimum. */
export const SAME_OBJECTIVE = 1e-3;

/** Another fit, without standard errors. Whatever it throws becomes a failed fit. */
export function refit({ estimator, data, settings }: Subject, options: Partial<FitOptions>): Assessment {
  try {
    return assess(estimator, data, settings, { standardErrors: false, residuals: false, ...options });
  } catch (error) {
    return failedFit(messageOf(error));
  }
}

/** Starts from the subject's optimum, and from the data if that does not converge. */
export function refitNearby(subject: Subject, options: Partial<FitOptions> = {}): Assessment {
  const start = subject.fit.parameters;
  const warm = start && refit(subject, { ...options, search: { ...options.search, start } });
  if (warm?.status === 'converged') return warm;
  const cold = refit(subject, options);
  // A minimum that some other point beats is not the fit, however well it converged.
  const isBeaten = (warm?.objective ?? Infinity) < (cold.objective ?? Infinity) - SAME_OBJECTIVE;
  return warm && isBeaten ? warm : cold;
}

export function outcomeOf({ status, message }: Assessment): Outcome {
  return message === undefined ? { status } : { status, message };
}
