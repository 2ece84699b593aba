import { range } from 'd3-array';
import type { Assumptions } from './assumptions.js';
import { addOuter, emptyPath, type Cohort } from './cohort.js';
import { logMeanSurvival, meanSurvivalBend, meanSurvivalSlope } from './mean-survival.js';
import type { Season } from './seasons.js';
import type { Selectivity } from './selectivity.js';

/** The steps that are not known to have been without fishing. */
export function openSteps({ catches }: Season): number[] {
  return range(catches.length).filter((step) => catches[step] !== 0);
}

/**
 *     N[1] = alpha    N[m+1] = N[m] exp(-Z[m])    C[m] = F[m] N[m] (1 - exp(-Z[m]))/Z[m]
 *     Z[m] = F[m] + M    F[m] = s[m] F exp(eps[m]), or 0 in a month whose catch is 0
 *
 * The season's own parameters are ln alpha, ln F if it is fished and, in f-deviations, ln F[m] for each open
 * month. Those stand in for eps[m]: the catch fixes them, so they keep still while the curve moves.
 */
export function baranovCohort(
  season: Season,
  assumptions: Assumptions,
  shared: number,
  selectivity: Selectivity,
): Cohort {
  const { months } = season;
  const { naturalMortality } = assumptions;
  const meanWeight = assumptions.isIndexMean ? 1 : 0;
  const open = openSteps(season);
  const deviates = assumptions.model === 'f-deviations';
  const [alphaSlot, levelSlot] = [shared, shared + 1];
  const size = shared + 1 + (open.length > 0 ? 1 : 0) + (deviates ? open.length : 0);
  // Where each step's ln F[m] is in the point, if it deviates. -1 marks a closed month.
  const monthSlots = range(months).map((step) =>
    open.includes(step) ? levelSlot + 1 + open.indexOf(step) : -1,
  );

  const path = emptyPath(size);
  const { logRecruits, fishing, logSeen, logCatch, deviation } = path;
  const dying = new Float64Array(months);
  const logFishingSlopes = new Float64Array(months * size);
  const logNumbersSlopes = new Float64Array(size);
  logRecruits.slopes[alphaSlot] = 1;
  // The slopes of ln(s[m] F) belong to ln F[m] itself or, negated, to eps[m] = ln F[m] - ln(s[m] F).
  const [onCurve, sign] = deviates ? [deviation.slopes, -1] : [logFishingSlopes, 1];
  for (const step of open) {
    onCurve[step * size + levelSlot] = sign;
    if (deviates)
      logFishingSlopes[step * size + monthSlots[step]] = deviation.slopes[step * size + monthSlots[step]] = 1;
  }

  return {
    path,
    deviating: deviates ? open : [],

    project(point) {
      let logNumbers = (logRecruits.values[0] = point[alphaSlot]);
      for (let step = 0; step < months; step++) {
        let logFishing = -Infinity;
        if (monthSlots[step] >= 0) {
          const expected = point[levelSlot] + selectivity.logs[step];
          logFishing = deviates ? point[monthSlots[step]] : expected;
          deviation.values[step] = logFishing - expected;
        }
        const z = (fishing.values[step] = Math.exp(logFishing)) + naturalMortality;
        dying[step] = -Math.expm1(-z);
        const logMean = logMeanSurvival(z, dying[step]);
        logSeen.values[step] = logNumbers + meanWeight * logMean;
        logCatch.values[step] = logFishing + logNumbers + logMean;
        logNumbers -= z;
      }
    },

    differentiate() {
      const curveSize = selectivity.size;
      for (const step of open) {
        for (let i = 0; i < curveSize; i++)
          onCurve[step * size + i] = sign * selectivity.slopes[step * curveSize + i];
      }
      logNumbersSlopes.set(logRecruits.slopes);
      for (let step = 0; step < months; step++) {
        const f = fishing.values[step];
        const meanSlope = f * meanSurvivalSlope(f + naturalMortality, dying[step]);
        for (let i = 0, cell = step * size; i < size; i++, cell++) {
          const slope = logFishingSlopes[cell];
          fishing.slopes[cell] = f * slope;
          logSeen.slopes[cell] = logNumbersSlopes[i] + meanWeight * meanSlope * slope;
          logCatch.slopes[cell] = logNumbersSlopes[i] + (1 + meanSlope) * slope;
          logNumbersSlopes[i] -= f * slope;
        }
      }
    },

    addCurvature(pulls, matrix) {
      // The pull on ln N of all the months after this one.
      let later = 0;
      for (let step = months - 1; step >= 0; step--) {
        const f = fishing.values[step];
        const z = f + naturalMortality;
        const onMean = pulls.logCatch[step] + meanWeight * pulls.logSeen[step];
        const throughZ = f * (onMean * meanSurvivalSlope(z, dying[step]) - later);
        const bend = throughZ + f * f * onMean * meanSurvivalBend(z, dying[step]);
        addOuter(matrix, size, bend, logFishingSlopes, step * size);
        pulls.logSelectivity[step] += deviates ? -pulls.deviation[step] : pulls.logCatch[step] + throughZ;
        later += pulls.logCatch[step] + pulls.logSeen[step];
      }
    },
  };
}
