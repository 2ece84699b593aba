import { max } from 'd3-array';
import type { DataSet } from '../data/data-set.js';
import { assess, failedFit } from '../estimators/assess.js';
import type { Assessment, Forecast } from '../estimators/assessment.js';
import type { Estimator } from '../estimators/estimator.js';
import { messageOf } from '../settings/input-error.js';

/** An estimator with its assumptions filled in, and its fit to the whole history. */
export interface ReadyEstimator {
  readonly estimator: Estimator;
  readonly settings: object;
  readonly historyData: DataSet;
  readonly historyFit: Assessment;
}

function isSameData(left: DataSet, right: DataSet): boolean {
  const sizes = (data: DataSet): string =>
    Object.values(data)
      .map((records: readonly unknown[]) => records.length)
      .join();
  return sizes(left) === sizes(right);
}

/**
 * Fits one procedure's data as they grow. Each fit starts from the procedure's last good one, and from the data
 * alone if that fails. The fit to the history serves only a decision that sees just those data.
 */
export function refitter({
  estimator,
  settings,
  historyData,
  historyFit,
}: ReadyEstimator): (data: DataSet) => Assessment {
  let start: Assessment['parameters'];
  let isFirst = true;
  const attempt = (data: DataSet, from: Assessment['parameters']): Assessment => {
    try {
      return assess(estimator, data, settings, {
        standardErrors: false,
        residuals: false,
        state: true,
        search: { start: from },
      });
    } catch (error) {
      return failedFit(messageOf(error));
    }
  };
  return (data) => {
    let fit = isFirst && isSameData(data, historyData) ? historyFit : attempt(data, start);
    if (fit.status !== 'converged' && start) fit = attempt(data, undefined);
    if (fit.status === 'converged') start = fit.parameters;
    isFirst = false;
    return fit;
  };
}

/** A forecast that starts in a year, with the true quantity that it estimates, or why there is none. */
export type Assessed =
  | { readonly status: string; readonly forecast: Forecast; readonly from: number; readonly state: string }
  | { readonly status: string; readonly message?: string };

/** Assesses the stock for a decision in a year. */
export type Assessor = (year: number, data: () => DataSet) => Assessed;

/** The notices that the fit to the history did not give go to `notices`. */
export function fittingAssessor(ready: ReadyEstimator, notices: Set<string>): Assessor {
  const refit = refitter(ready);
  return (year, data) => {
    const { status, message, forecast, series, notices: given = [] } = refit(data());
    for (const notice of given) if (!ready.historyFit.notices?.includes(notice)) notices.add(notice);
    if (status !== 'converged') return { status, message };
    if (!forecast) return { status: 'error', message: 'the fit gave no forecast' };
    const lastFitted = max(Object.values(series), (estimates) => estimates.at(-1)?.year) ?? year - 1;
    const { from = lastFitted + 1, state = 'ssb' in series ? 'ssb_ssbmsy' : 'b_bmsy' } = forecast;
    return { status, forecast, from, state };
  };
}
