import type { DataSet } from '../data/data-set.js';
import { fitStock, type FittedStock } from '../estimators/catchem/fitted-stock.js';
import type { CatchemSettings } from '../estimators/catchem/settings.js';
import { settingError, under } from '../settings/input-error.js';

export interface FitInput {
  readonly data: DataSet;
  readonly settings: CatchemSettings;
  /** From reading the data. */
  readonly notices: readonly string[];
}

export interface ConvergedFit extends FittedStock {
  readonly covarianceFactor: readonly Float64Array[];
}

/** Throws a SettingError for a fit that fails. */
export function convergedFit(input: FitInput): ConvergedFit {
  const fit = under(['settings'], () => fitStock(input.data, input.settings));
  const { covarianceFactor, status, message = '' } = fit;
  if (!covarianceFactor) {
    throw settingError(
      ['data'],
      `CATCH'EM did not converge (${status}), so there is nothing to condition on. ${message} ` +
        'Find settings with which `seatrial fit catchem` converges.',
    );
  }
  const notices = [...input.notices, ...fit.notices].map((notice) => `In the conditioning fit: ${notice}`);
  return { ...fit, covarianceFactor, notices };
}
