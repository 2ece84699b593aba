import type { DataSet } from '../data/data-set.js';
import type { Tree } from '../settings/tree.js';
import { type Fit, fit, type FitOptions } from './fit.js';

export interface ConditionOptions extends Pick<FitOptions, 'settings' | 'set' | 'progress'> {
  /** Of the operating model. Default: `auto`. */
  readonly form?: 'auto' | 'size-only' | 'age-size';
}

/** Fits FASST and, if the fit converged, gives it as the operating model of a scenario that `run` takes. */
export function condition(
  data: DataSet | string,
  { form = 'auto', ...options }: ConditionOptions = {},
): { fit: Fit; scenario?: Tree } {
  const result = fit('fasst', data, { ...options, standardErrors: false });
  if (result.status !== 'converged' || !result.conditioned) return { fit: result };
  const { type, ...settings } = result.conditioned.operatingModel;
  const [firstFleet] = Object.keys(settings.fleets as Tree);
  return {
    fit: result,
    scenario: {
      name: 'conditioned',
      replicates: 100,
      operatingModel: { type, form, ...settings },
      // Enough for `run` to take the file as it is.
      observation: { indices: { [firstFleet]: { cv: 0.2 } } },
      estimators: { 'pella-tomlinson': { preset: 'implied' } },
    },
  };
}
