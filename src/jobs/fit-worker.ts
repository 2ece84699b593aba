import type { Task } from '../harness/workers/work.js';
import { InputError } from '../settings/input-error.js';
import { type Fit, fit, type FitOptions } from './fit.js';

export interface FitDetails extends Pick<FitOptions, 'progress'> {
  readonly type: string;
  readonly path: string;
  readonly options: FitOptions;
}

/** A fit, or why its input was refused, which does not stop the other data sets. */
export type FitOrRefusal = Fit | { readonly refusal: string };

export default function runTask({
  details: { type, path, options, progress },
}: Task<FitDetails>): FitOrRefusal {
  try {
    return fit(type, path, { ...options, progress });
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}
