import { max, min, range } from 'd3-array';
import type { Assumptions } from './assumptions.js';
import { emptyPath, type Cohort } from './cohort.js';
import { logMeanSurvival, meanSurvivalBend, meanSurvivalSlope } from './mean-survival.js';
import type { Season } from './seasons.js';

/**
 * ln I[m] = ln alpha - Z (m - 1), with F = Z - M from the first fitted month to the last and 0 outside them.
 * The season's own parameters are ln alpha and Z, which may fall below M.
 */
export function catchRateCohort(season: Season, assumptions: Assumptions, shared: number): Cohort {
  const { naturalMortality, isIndexMean } = assumptions;
  const [alphaSlot, zSlot, size] = [shared, shared + 1, shared + 2];
  const steps = season.values.map(({ step }) => step);
  const fished = range(min(steps) ?? 0, (max(steps) ?? 0) + 1);
  const path = emptyPath(size);
  const { logRecruits, fishing, logSeen } = path;
  logRecruits.slopes[alphaSlot] = 1;
  for (const step of fished) fishing.slopes[step * size + zSlot] = 1;
  let [z, dying] = [0, 0];
  return {
    path,
    deviating: [],
    project(point) {
      z = point[zSlot];
      dying = -Math.expm1(-z);
      logRecruits.values[0] = point[alphaSlot];
      const level = point[alphaSlot] + (isIndexMean ? logMeanSurvival(z, dying) : 0);
      for (let step = 0; step < season.months; step++) logSeen.values[step] = level - z * step;
      for (const step of fished) fishing.values[step] = z - naturalMortality;
    },
    differentiate() {
      for (let step = 0; step < season.months; step++) {
        logSeen.slopes[step * size + alphaSlot] = 1;
        logSeen.slopes[step * size + zSlot] = (isIndexMean ? meanSurvivalSlope(z, dying) : 0) - step;
      }
    },
    addCurvature(pulls, matrix) {
      if (!isIndexMean) return;
      for (const step of fished)
        matrix[zSlot * size + zSlot] += pulls.logSeen[step] * meanSurvivalBend(z, dying);
    },
  };
}
