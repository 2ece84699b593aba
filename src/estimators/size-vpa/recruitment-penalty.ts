import type { Biology } from './biology.js';
import type { Cohort } from './cohorts.js';
import { diagonal, type Comparison } from './residuals.js';

/** Without a penalty, the SD that holds unseen cohorts to the mean of the rest. */
const UNSEEN_SD = 1;

/**
 * Each cohort's log departure from one mean recruitment, over sd. The older ages of a free start are compared
 * with an equilibrium under a steady extra mortality, zero or more, which is fitted with the mean.
 */
export function recruitmentPenalty(
  cohorts: readonly Cohort[],
  sd: number,
  { ages, plusGroup }: Biology,
): Comparison {
  // The sink's fish have borne that mortality for their mean age, which the unfished numbers give.
  const exposure = cohorts.map(({ age, offset }, i) => {
    if (age < ages.length - 1 || !plusGroup) return age;
    return age + Math.exp(offset - cohorts[i - 1].offset);
  });
  const isFree = cohorts.some(({ age }) => age > 0);
  const mean = cohorts.map(() => 1);
  return {
    observed: cohorts.map(({ offset }) => offset),
    whitening: diagonal(cohorts.map(() => 1 / sd)),
    effects: isFree ? [mean, exposure] : [mean],
    lastIsNonNegative: isFree,
  };
}

/** Ties each unseen cohort to the mean of the seen recruitments. It is zero at the fit, and moves nothing else. */
export function unseenPenalty(cohorts: readonly Cohort[]): Comparison {
  const positions = (wanted: (cohort: Cohort) => boolean): number[] =>
    cohorts.flatMap((cohort, i) => (wanted(cohort) ? [i] : []));
  const seen = positions(({ isSeen, age }) => isSeen && age === 0);
  return {
    observed: cohorts.map(({ offset }) => offset),
    whitening: positions(({ isSeen }) => !isSeen).flatMap((unseen, row) => [
      [row, unseen, 1 / UNSEEN_SD] as const,
      ...seen.map((other) => [row, other, -1 / (UNSEEN_SD * seen.length)] as const),
    ]),
    effects: [],
  };
}
