import { describeRuns } from '../estimators/catchem/curve.js';
import { dot } from '../numerics/vectors.js';
import { settingError } from '../settings/input-error.js';
import { suggest } from '../settings/suggest.js';
import type { ConvergedFit } from './converged-fit.js';

/** Above this, a normal draw of a log parameter is no picture of what the data allow. */
const LARGEST_LOG_SE = 1;

/** By the word after `ln` in a parameter's name. */
const REMEDIES: Readonly<Record<string, string>> = {
  numbers:
    "The first year's numbers need larger age samples, or for an unsampled cohort a lower unsampledCohortSd.",
  selectivity: 'A selectivity can be joined to others with flatFrom or sameAs, or fixed.',
  f: 'An f needs a catch, a lower missingCatchSd or a well-sampled referenceAge.',
  M: 'M can be fixed, with its plausible values under vary.',
};

/** A fit that is good enough to draw from. Its covariance is that given the held parameters. */
export interface AcceptedFit extends ConvergedFit {
  /** By year: where the log recruitment lies among the parameters, and whether the fit knows it. */
  readonly recruitments: readonly { readonly slot: number; readonly isKnown: boolean }[];
}

/** Throws a SettingError if the fit barely knows a parameter that is neither a recruitment nor held. */
export function acceptedFit(fit: ConvergedFit, hold: readonly string[]): AcceptedFit {
  const { names, covarianceFactor, problem } = fit;
  const slots = problem.years.map((year) => names.indexOf(`ln recruits ${year}`));
  const holdable = names.filter((_, slot) => !slots.includes(slot));
  const stray = hold.find((name) => !holdable.includes(name));
  if (stray !== undefined)
    throw settingError(['hold'], `"${stray}" is no parameter that can be held. ${suggest(stray, holdable)}`);
  const errors = covarianceFactor.map((row) => Math.hypot(...row));
  const isKnown = (slot: number): boolean => errors[slot] <= LARGEST_LOG_SE;
  const described = (name: string): string => `"${name}" (SE ${errors[names.indexOf(name)].toPrecision(3)})`;
  const refused = holdable.filter((name) => !isKnown(names.indexOf(name)) && !hold.includes(name));
  if (refused.length > 0) {
    const remedies = new Set(refused.map((name) => REMEDIES[name.split(' ')[1]]));
    throw settingError(
      [],
      `the fit barely knows ${refused.map(described).join(', ')}, and a log SE above ${LARGEST_LOG_SE} is too large ` +
        `to draw from. ${[...remedies].join(' ')} Or leave that uncertainty out, with hold: ${JSON.stringify([...hold, ...refused])}.`,
    );
  }
  const notices = [...fit.notices];
  const unknownYears = problem.years.filter((_, year) => !isKnown(slots[year]));
  if (unknownYears.length > 0) {
    notices.push(
      `The fit barely knows the recruits of ${describeRuns(unknownYears)} (log SE above ${LARGEST_LOG_SE}), ` +
        'so they come from the stock-recruitment curve.',
    );
  }
  if (hold.length > 0)
    notices.push(`The study leaves out the uncertainty of what it holds: ${hold.map(described).join(', ')}.`);
  return {
    ...fit,
    notices,
    covarianceFactor: [...new Set(hold)].reduce(
      (factor, name) => given(factor, names.indexOf(name)),
      covarianceFactor,
    ),
    recruitments: slots.map((slot) => ({ slot, isKnown: isKnown(slot) })),
  };
}

/** The factor of the covariance conditional on one parameter: each row loses its part along that one's. */
function given(factor: readonly Float64Array[], slot: number): Float64Array[] {
  const held = factor[slot];
  const variance = dot(held, held);
  return factor.map((row) => {
    const slope = dot(row, held) / variance;
    return row.map((loading, position) => loading - slope * held[position]);
  });
}
