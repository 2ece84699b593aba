import type { DataSet } from '../../data/data-set.js';
import { describeQuantity } from '../../data/quantities.js';
import type { Assessment } from '../assessment.js';
import type { Estimator } from '../estimator.js';
import { fittedYears, peeledData } from './fitted-years.js';
import { outcomeOf, refit, refitNearby, type Outcome, type Subject, type Unavailable } from './subject.js';

/** A fit to the data as they stood when the catch ended in `lastYear`. */
export interface Peel extends Outcome {
  readonly lastYear: number;
  readonly series: Assessment['series'];
}

export interface MohnsRho {
  readonly series: string;
  /** Null when no peel counts. */
  readonly rho: number | null;
  /** How many peels it is the mean of. */
  readonly peels: number;
}

export interface Retrospective {
  readonly peels: readonly Peel[];
  readonly rho: readonly MohnsRho[];
}

/** As the cut data would be fitted on their own: with no start from the full fit, and with the Hessian checked. */
function fitAfresh(peel: Subject): Assessment {
  return refit(peel, { standardErrors: true });
}

/** Refits without each of the last years in turn, as far as there are years to drop. */
export function retrospective(
  subject: Subject,
  count: number,
  fitPeel = fitAfresh,
): Retrospective | Unavailable {
  const { fit } = subject;
  if (fit.status !== 'converged') return { unavailable: 'There is no converged fit to compare peels with.' };
  const lastYears = fittedYears(subject)
    .reverse()
    .slice(1, count + 1);
  if (lastYears.length === 0) return { unavailable: 'The fit has too few years to drop one.' };
  const names = mainSeries(fit);
  const peels = lastYears.map((lastYear): Peel => {
    const peel = fitPeel({ ...subject, data: peeledData(subject, lastYear) });
    const series = Object.entries(peel.series)
      .filter(([name]) => names.includes(name))
      .map(([name, rows]) => [name, rows.filter(({ year }) => year <= lastYear)] as const);
    return { lastYear, ...outcomeOf(peel), series: Object.fromEntries(series) };
  });
  return { peels, rho: names.map((name) => rhoOf(name, fit, peels)) };
}

/** Mohn's rho by series, leaving out any that lacks a peel. Peels start from `fullFit.parameters`, if it has them. */
export function mohnsRho(
  estimator: Estimator,
  settings: object,
  data: DataSet,
  fullFit: Assessment,
  peels: number,
): Record<string, number> {
  const result = retrospective({ estimator, settings, data, fit: fullFit }, peels, refitNearby);
  if ('unavailable' in result) return {};
  return Object.fromEntries(
    result.rho.flatMap(({ series, rho, peels: used }) =>
      rho !== null && used === peels ? [[series, rho]] : [],
    ),
  );
}

/** The series that have a shared definition, or all if none has. */
export function mainSeries({ series }: Assessment): string[] {
  const names = Object.keys(series).filter((name) => series[name].length > 0);
  const defined = names.filter((name) => describeQuantity(name) !== undefined);
  return defined.length > 0 ? defined : names;
}

/** The mean of (peel - full)/full in the last year of each converged peel. */
function rhoOf(series: string, fit: Assessment, peels: readonly Peel[]): MohnsRho {
  const differences = peels
    .filter((peel) => peel.status === 'converged' && series in peel.series)
    .map((peel) => {
      const last = peel.series[series].at(-1);
      const full = fit.series[series].find(({ year }) => year === last?.year);
      return last && full ? (last.estimate - full.estimate) / full.estimate : NaN;
    })
    .filter(Number.isFinite);
  const total = differences.reduce((sum, difference) => sum + difference, 0);
  return {
    series,
    rho: differences.length > 0 ? total / differences.length : null,
    peels: differences.length,
  };
}
