import type { Assessment } from '../estimators/assessment.js';
import { trueValue, type Truth } from '../operating-models/truth.js';
import type { Target } from '../statistics/bias-accumulator.js';

/** An estimate beside its truth. */
export interface Score extends Target {
  /** Absent for a quantity that the operating model does not have. */
  readonly truth: number | undefined;
  readonly estimate: number;
  readonly se: number | undefined;
}

/** Every estimate of a fit, sorted by quantity and year. */
export function scoresOf(assessment: Assessment, truth: Truth): Score[] {
  const { quantities, series } = assessment;
  const scores: Score[] = [];
  for (const quantity of [...new Set([...Object.keys(quantities), ...Object.keys(series)])].sort()) {
    if (Object.hasOwn(quantities, quantity)) {
      const { estimate, se } = quantities[quantity];
      scores.push({ quantity, year: null, truth: trueValue(truth, quantity, null), estimate, se });
    }
    if (!Object.hasOwn(series, quantity)) continue;
    for (const { year, estimate, se } of series[quantity]) {
      scores.push({ quantity, year, truth: trueValue(truth, quantity, year, assessment), estimate, se });
    }
  }
  return scores;
}
