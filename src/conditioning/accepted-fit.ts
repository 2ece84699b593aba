import type { DataSet } from '../data/data-set.js';
import { describeRuns } from '../estimators/catchem/curve.js';
import { fitStock, type FittedStock } from '../estimators/catchem/fitted-stock.js';
import type { CatchemSettings } from '../estimators/catchem/settings.js';
import { settingError, under } from '../settings/input-error.js';

/** Above this, a normal draw of a log parameter is no picture of what the data allow. */
const LARGEST_LOG_SE = 1;

const REMEDIES: Readonly<Record<string, string>> = {
  numbers:
    "For the first year's numbers: join the oldest selectivities with flatFrom, fit fewer ages, or lower unsampledCohortSd.",
  selectivity:
    "For a selectivity: join ages with flatFrom, narrow the block's ages, merge blocks, or fix it.",
  f: 'For an f: give the catch or a smaller CV for it, lower missingCatchSd, or choose a well-sampled referenceAge.',
  M: 'For M: fix naturalMortality, and put its plausible values under vary.',
};

export interface FitInput {
  readonly data: DataSet;
  readonly settings: CatchemSettings;
  readonly notices: readonly string[];
}

/** A fit that is good enough to draw from. */
export interface AcceptedFit extends FittedStock {
  readonly covarianceFactor: readonly Float64Array[];
  /** By year: where the log recruitment lies among the parameters, and whether the fit knows it. */
  readonly recruitments: readonly { readonly slot: number; readonly isKnown: boolean }[];
}

/** Throws a SettingError for a fit that fails, or that barely knows anything but a recruitment. */
export function acceptedFit(input: FitInput): AcceptedFit {
  const fit = under(['settings'], () => fitStock(input.data, input.settings));
  const { names, covarianceFactor, status, message = '', problem } = fit;
  if (!covarianceFactor) {
    throw settingError(
      ['data'],
      `CATCH'EM did not converge (${status}), so there is nothing to condition on. ${message} ` +
        'Find settings with which `seatrial fit catchem` converges.',
    );
  }
  const errors = covarianceFactor.map((row) => Math.hypot(...row));
  const isKnown = (slot: number): boolean => errors[slot] <= LARGEST_LOG_SE;
  const slots = problem.years.map((year) => names.indexOf(`ln recruits ${year}`));
  const refused = names.flatMap((name, slot) =>
    isKnown(slot) || slots.includes(slot) ? [] : { name, error: errors[slot] },
  );
  if (refused.length > 0) {
    const listed = refused.map(({ name, error }) => `"${name}" (${error.toPrecision(3)})`).join(', ');
    const remedies = new Set(refused.map(({ name }) => REMEDIES[name.split(' ')[1]]));
    throw settingError(
      ['settings'],
      `the fit is too unsure to draw from, with a standard error above ${LARGEST_LOG_SE} for ${listed}. ` +
        [...remedies].join(' '),
    );
  }
  const unknownYears = problem.years.filter((_, year) => !isKnown(slots[year]));
  const notices = [...input.notices, ...fit.notices].map((notice) => `In the conditioning fit: ${notice}`);
  if (unknownYears.length > 0) {
    notices.push(
      `The fit barely knows the recruits of ${describeRuns(unknownYears)} (log SE above ${LARGEST_LOG_SE}), ` +
        'so they come from the stock-recruitment curve.',
    );
  }
  const recruitments = slots.map((slot) => ({ slot, isKnown: isKnown(slot) }));
  return { ...fit, covarianceFactor, recruitments, notices };
}
