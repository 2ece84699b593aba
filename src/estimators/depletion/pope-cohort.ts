import type { Assumptions } from './assumptions.js';
import { emptyPath, type Cohort } from './cohort.js';
import type { Season } from './seasons.js';

/** N[m] = (N[m+1] exp(M/2) + C[m]) exp(M/2), from the survivors back to the start. */
export function popeNumbers(
  survivors: number,
  catches: readonly number[],
  naturalMortality: number,
): number[] {
  const halfMonth = Math.exp(naturalMortality / 2);
  const numbers = [...catches, survivors];
  for (let step = catches.length - 1; step >= 0; step--)
    numbers[step] = (numbers[step + 1] * halfMonth + catches[step]) * halfMonth;
  return numbers;
}

/**
 * N[m+1] = N[m] exp(-M) - C[m] exp(-M/2), with the catch as observed, and F[m] = ln(N[m]/N[m+1]) - M.
 * The season's one parameter is the log of its survivors S, so no catch can exceed the stock. Every N is then
 * S a + b, and with p = S a/N the first two derivatives of ln N are p and p (1 - p).
 */
export function popeCohort(season: Season, assumptions: Assumptions, shared: number): Cohort {
  const { months } = season;
  const { naturalMortality, isIndexMean } = assumptions;
  const [slot, size] = [shared, shared + 1];
  const catches = season.catches.map((caught) => caught ?? NaN);
  const perSurvivor = popeNumbers(1, new Array<number>(months).fill(0), naturalMortality);
  const fromCatch = popeNumbers(0, catches, naturalMortality);
  // A month's mean is that of a decay from N[m] for half of it, and of a decay to N[m+1] for the rest.
  const [startWeight, endWeight] = isIndexMean
    ? [
        -Math.expm1(-naturalMortality / 2) / naturalMortality,
        Math.expm1(naturalMortality / 2) / naturalMortality,
      ]
    : [1, 0];
  const seen = (numbers: readonly number[], step: number): number =>
    startWeight * numbers[step] + endWeight * numbers[step + 1];

  const path = emptyPath(size);
  const { logRecruits, fishing, logSeen } = path;
  let survivors = 0;
  const numbersAt = (step: number): number => survivors * perSurvivor[step] + fromCatch[step];
  const shareAt = (step: number): number => (survivors * perSurvivor[step]) / numbersAt(step);
  return {
    path,
    deviating: [],
    project(point) {
      survivors = Math.exp(point[slot]);
      logRecruits.values[0] = Math.log(numbersAt(0));
      for (let step = 0; step < months; step++) {
        logSeen.values[step] = Math.log(survivors * seen(perSurvivor, step) + seen(fromCatch, step));
        fishing.values[step] = Math.log1p(
          (catches[step] * Math.exp(-naturalMortality / 2)) / numbersAt(step + 1),
        );
      }
    },
    differentiate() {
      logRecruits.slopes[slot] = shareAt(0);
      for (let step = 0; step < months; step++) {
        logSeen.slopes[step * size + slot] =
          survivors * seen(perSurvivor, step) * Math.exp(-logSeen.values[step]);
        fishing.slopes[step * size + slot] = Math.expm1(-fishing.values[step]) * shareAt(step + 1);
      }
    },
    addCurvature(pulls, matrix) {
      for (let step = 0; step < months; step++) {
        const share = logSeen.slopes[step * size + slot];
        matrix[slot * size + slot] += pulls.logSeen[step] * share * (1 - share);
      }
    },
  };
}
