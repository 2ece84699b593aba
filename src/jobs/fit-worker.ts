import { InputError } from '../settings/input-error.js';
import { type Fit, fit, type FitOptions } from './fit.js';

export interface FitTask {
  readonly type: string;
  readonly path: string;
  readonly options: FitOptions;
}

/** A fit, or why its input was refused. An error's class does not survive the trip between threads. */
export type FitOrRefusal = Fit | { readonly refusal: string };

export default function runTask({ type, path, options }: FitTask): FitOrRefusal {
  try {
    return fit(type, path, options);
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}
