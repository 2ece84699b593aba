import type { DataSet } from '../data/data-set.js';
import type { Assessment, Estimate } from './assessment.js';
import type { Estimator, FitOptions } from './estimator.js';

export function failedFit(message: string): Assessment {
  return { status: 'error', message, objective: null, maxGradient: null, quantities: {}, series: {} };
}

/** Fits, and turns a result that holds anything but finite numbers into a failed fit. */
export function assess(
  estimator: Estimator,
  data: DataSet,
  settings: object,
  options: FitOptions,
): Assessment {
  const assessment = estimator.fit(data, settings, options);
  const { status, message, objective, maxGradient, quantities, series, residuals = [], notices } = assessment;
  const isBroken = ({ estimate, se = 0 }: Estimate): boolean => !Number.isFinite(estimate + se);
  const broken =
    Object.keys(quantities).find((name) => isBroken(quantities[name])) ??
    Object.keys(series).find((name) => series[name].some(isBroken)) ??
    residuals.find(({ predicted, residual }) => !Number.isFinite(predicted + residual))?.name ??
    (Number.isFinite((objective ?? 0) + (maxGradient ?? 0)) ? undefined : 'the objective or its gradient');
  if (broken === undefined) return assessment;
  const reason = status === 'error' ? message : undefined;
  return { ...failedFit(reason ?? `the fit gave no finite value for ${broken}`), notices };
}
