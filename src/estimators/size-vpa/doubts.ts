import { mean, sum } from 'd3-array';
import { dot } from '../../numerics/vectors.js';
import type { Cohort } from './cohorts.js';
import type { Model } from './model.js';

/** Index residuals whose mean square is above this show that the CVs are too small or the model is wrong. */
const POOR_FIT = 2;
const FAR_ABOVE_UNFISHED = 3;

/** Notices of what a fit can converge to and still be wrong. The tape must be at `point`. */
export function doubtsAbout(
  { tunings, recruits }: Model,
  cohorts: readonly Cohort[],
  point: Float64Array,
): string[] {
  const doubts: string[] = [];
  const residuals = tunings.map(({ standardised }) => standardised.value);
  if (sum(residuals, (own) => dot(own, own)) > POOR_FIT * sum(residuals, (own) => own.length))
    doubts.push('The indices fit much worse than their CVs allow, so the standard errors are too small.');
  const starting = sum(cohorts, ({ age }, i) => (age > 0 ? Math.exp(point[i]) : 0));
  const perRecruit = sum(cohorts, ({ age, offset }) => (age > 0 ? Math.exp(offset) : 0));
  if (starting > FAR_ABOVE_UNFISHED * perRecruit * (mean(recruits.value) ?? 0))
    doubts.push(
      "The first year's stock is far above the unfished stock of the mean recruitment, so distrust its scale.",
    );
  return doubts;
}
