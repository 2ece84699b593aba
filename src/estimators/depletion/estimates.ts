import { unitVector } from '../../numerics/vectors.js';
import type { Assessment, Estimate, YearlyEstimate } from '../assessment.js';
import type { Assumptions } from './assumptions.js';
import { MONTHS, monthAt, monthName } from './calendar.js';
import type { Model } from './model.js';

/** The standard error of a function with these slopes in one season's parameters, if errors are wanted. */
type ErrorOf = (season: number, slopes: Float64Array) => number | undefined;

/** What is reported, at the model's last point. Errors are by the delta method, from the solver's Hessian. */
export function estimatesOf(
  model: Model,
  assumptions: Assumptions,
  withErrors: boolean,
): Pick<Assessment, 'quantities' | 'series'> {
  const errorOf: ErrorOf = (season, slopes) =>
    withErrors ? Math.sqrt(model.solver.variance(season, slopes)) : undefined;
  return {
    quantities: quantitiesOf(model, assumptions, errorOf),
    series: seriesOf(model, assumptions, errorOf),
  };
}

function quantitiesOf(model: Model, { curve }: Assumptions, errorOf: ErrorOf): Record<string, Estimate> {
  const [{ point, size }] = model.seasons;
  const plain = (slot: number): Estimate => estimateOf(point[slot], errorOf(0, unitVector(size, slot)));
  const quantities: Record<string, Estimate> = {};
  for (const [index, slot] of model.catchabilitySlots) quantities[`q:${index}`] = exponential(plain(slot));
  if (curve === 'logistic') {
    const width = Math.exp(point[1]);
    quantities.a50 = plain(0);
    quantities.a95 = estimateOf(point[0] + width, errorOf(0, unitVector(size, 0).with(1, width)));
  } else if (curve === 'dome') {
    quantities.peak = plain(0);
    quantities.left_sd = exponential(plain(1));
    quantities.right_sd = exponential(plain(2));
  }
  return quantities;
}

function seriesOf(
  { seasons }: Model,
  { model, firstMonth }: Assumptions,
  errorOf: ErrorOf,
): Record<string, YearlyEstimate[]> {
  const series: Record<string, YearlyEstimate[]> = {};
  const monthlyNames = Array.from(
    { length: MONTHS },
    (_, step) => `f:${monthName(monthAt(step, firstMonth))}`,
  );
  seasons.forEach(({ season: { year, months }, cohort, point, size }, which) => {
    const { logRecruits, fishing } = cohort.path;
    const report = (name: string, { estimate, se }: Estimate): void => {
      (series[name] ??= []).push(se === undefined ? { year, estimate } : { year, estimate, se });
    };
    const start = exponential(estimateOf(logRecruits.values[0], errorOf(which, logRecruits.slopes)));
    report(model === 'catch-rate' ? 'initial_index' : 'recruits', start);

    const totalSlopes = new Float64Array(size);
    let total = 0;
    for (let step = 0; step < months; step++) {
      total += fishing.values[step];
      for (let i = 0; i < size; i++) totalSlopes[i] += fishing.slopes[step * size + i];
    }
    const totalError = errorOf(which, totalSlopes);
    report('depletion', exponential(estimateOf(-total, totalError)));
    report('season_f', estimateOf(total, totalError));
    if (model === 'catch-rate') {
      const slopes = new Float64Array(size).with(size - 1, MONTHS);
      report('z', estimateOf(MONTHS * point[size - 1], errorOf(which, slopes)));
    }
    for (let step = 0; step < months; step++) {
      const slopes = fishing.slopes.subarray(step * size, (step + 1) * size);
      report(monthlyNames[step], estimateOf(fishing.values[step], errorOf(which, slopes)));
    }
  });
  return series;
}

function estimateOf(estimate: number, se: number | undefined): Estimate {
  return se === undefined ? { estimate } : { estimate, se };
}

function exponential({ estimate: log, se }: Estimate): Estimate {
  const estimate = Math.exp(log);
  return estimateOf(estimate, se === undefined ? undefined : estimate * se);
}
