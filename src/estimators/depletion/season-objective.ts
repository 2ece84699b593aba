import type { Assumptions } from './assumptions.js';
import type { Block } from './block-arrow.js';
import { MONTHS } from './calendar.js';
import { addOuter, type Cohort, type Pulls } from './cohort.js';
import type { Season } from './seasons.js';
import type { Selectivity } from './selectivity.js';

/** One season's share of JI + JC + JE. Each term is half the square of a residual. */
export interface SeasonObjective extends Block {
  readonly season: Season;
  readonly cohort: Cohort;
  /** In standard deviations, in the order of the season's values, its fitted catches and its deviations. */
  readonly residuals: Float64Array;
  /** ln Ihat = ln q + ln N, with ln s if the index is selective. */
  logIndex(index: string, step: number): number;
}

/** `catchabilitySlots` says where each index's ln q is in the point. One without a slot has q = 1. */
export function seasonObjective(
  season: Season,
  cohort: Cohort,
  selectivity: Selectivity,
  catchabilitySlots: ReadonlyMap<string, number>,
  { isIndexSelective, deviationSd }: Assumptions,
): SeasonObjective {
  const { values, fittedCatches } = season;
  const { deviating } = cohort;
  const { size, logSeen, logCatch, deviation } = cohort.path;
  const slots = values.map(({ index }) => catchabilitySlots.get(index) ?? -1);
  const residuals = new Float64Array(values.length + fittedCatches.length + deviating.length);
  const [point, gradient, row] = [0, 1, 2].map(() => new Float64Array(size));
  const [information, curvature] = [0, 1].map(() => new Float64Array(size * size));
  const byStep = (): Float64Array => new Float64Array(MONTHS);
  const pulls: Pulls = {
    logSeen: byStep(),
    logCatch: byStep(),
    deviation: byStep(),
    logSelectivity: byStep(),
  };

  function logIndexAt(slot: number, step: number): number {
    return (
      (slot < 0 ? 0 : point[slot]) + logSeen.values[step] + (isIndexSelective ? selectivity.logs[step] : 0)
    );
  }

  function value(): number {
    cohort.project(point);
    let term = 0;
    for (const { logNumbers, step, sd } of values) {
      residuals[term] = (logNumbers - logIndexAt(slots[term], step)) / sd;
      term++;
    }
    for (const { logNumbers, step, sd } of fittedCatches)
      residuals[term++] = (logNumbers - logCatch.values[step]) / sd;
    for (const step of deviating) residuals[term++] = -deviation.values[step] / deviationSd;
    let squares = 0;
    for (let i = 0; i < term; i++) squares += residuals[i] * residuals[i];
    return squares / 2;
  }

  /** Adds one term's gradient and information, given its prediction's slopes. Returns its pull on that prediction. */
  function addTerm(term: number, sd: number, slopes: Float64Array, start: number): number {
    const pull = -residuals[term] / sd;
    for (let i = 0; i < size; i++) gradient[i] += pull * slopes[start + i];
    addOuter(information, size, 1 / (sd * sd), slopes, start);
    return pull;
  }

  function differentiate(): void {
    cohort.differentiate();
    for (const array of [gradient, information, curvature, pulls.logSeen, pulls.logSelectivity])
      array.fill(0);
    const curveSize = selectivity.size;
    let term = 0;
    for (const { step, sd } of values) {
      for (let i = 0; i < size; i++) row[i] = logSeen.slopes[step * size + i];
      if (slots[term] >= 0) row[slots[term]] = 1;
      if (isIndexSelective)
        for (let i = 0; i < curveSize; i++) row[i] += selectivity.slopes[step * curveSize + i];
      const pull = addTerm(term++, sd, row, 0);
      pulls.logSeen[step] += pull;
      if (isIndexSelective) pulls.logSelectivity[step] += pull;
    }
    for (const { step, sd } of fittedCatches)
      pulls.logCatch[step] = addTerm(term++, sd, logCatch.slopes, step * size);
    for (const step of deviating)
      pulls.deviation[step] = addTerm(term++, deviationSd, deviation.slopes, step * size);

    cohort.addCurvature(pulls, curvature);
    for (let step = 0; step < season.months; step++) {
      for (let i = 0; i < curveSize; i++) {
        for (let j = 0; j <= i; j++) {
          const bend = selectivity.bends[(step * curveSize + i) * curveSize + j];
          curvature[i * size + j] += pulls.logSelectivity[step] * bend;
        }
      }
    }
  }

  return {
    season,
    cohort,
    residuals,
    logIndex: (index, step) => logIndexAt(catchabilitySlots.get(index) ?? -1, step),
    size,
    point,
    gradient,
    information,
    curvature,
    value,
    differentiate,
  };
}
