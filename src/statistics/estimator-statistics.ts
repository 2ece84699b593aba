import { absoluteQuantile, mean, proportion, quantile, rootMeanSquare, type Summary } from './monte-carlo.js';

export interface Statistic<Sample> {
  readonly name: string;
  readonly definition: string;
  readonly compute: (sample: Sample) => Summary;
}

/** What the converged fits gave for one quantity in one year. */
export interface ErrorSample {
  /** (estimate - truth) / truth, in the order of the fits. */
  readonly errors: Float64Array;
  /** Fits that gave an interval. */
  readonly intervals: number;
  /** Intervals that held the truth. */
  readonly covered: number;
}

export const ERROR_STATISTICS: readonly Statistic<ErrorSample>[] = [
  {
    name: 'relative_bias',
    definition: 'Mean of the relative error, (estimate - truth) / truth, over converged fits.',
    compute: ({ errors }) => mean(errors),
  },
  {
    name: 'median_relative_error',
    definition: 'Median of the relative error. Unlike the mean, a few wild fits barely move it.',
    compute: ({ errors }) => quantile(errors, 0.5),
  },
  {
    name: 'median_absolute_relative_error',
    definition:
      'Median of the relative error without its sign: half the converged fits are closer than this.',
    compute: ({ errors }) => absoluteQuantile(errors, 0.5),
  },
  {
    name: 'rmse',
    definition: 'Square root of the mean squared relative error: bias and scatter together.',
    compute: ({ errors }) => rootMeanSquare(errors),
  },
  {
    name: 'coverage',
    definition:
      'Share of 95% intervals that hold the truth, over converged fits with a standard error. ' +
      'Intervals are lognormal for a positive estimate and normal otherwise.',
    compute: ({ covered, intervals }) => proportion(covered, intervals),
  },
];

/** For Mohn's rho, which has no truth. */
export const VALUE_STATISTICS: readonly Statistic<Float64Array>[] = [
  { name: 'mean', definition: 'Mean of the value over converged fits.', compute: mean },
  {
    name: 'median',
    definition: 'Median of the value over converged fits.',
    compute: (values) => quantile(values, 0.5),
  },
];

export const CONVERGENCE_RATE: Statistic<{ readonly converged: number; readonly failed: number }> = {
  name: 'convergence_rate',
  definition: 'Fits that converged over fits attempted.',
  compute: ({ converged, failed }) => proportion(converged, converged + failed),
};
