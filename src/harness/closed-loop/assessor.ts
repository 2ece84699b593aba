import type { DataSet } from '../../data/data-set.js';
import { assess, failedFit } from '../../estimators/assess.js';
import type { Assessment } from '../../estimators/assessment.js';
import type { Estimator } from '../../estimators/estimator.js';
import { messageOf } from '../../settings/input-error.js';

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
