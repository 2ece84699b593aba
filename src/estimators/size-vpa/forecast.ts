import { expectedRecruits } from '../../biology/stock-recruitment.js';
import { findRoot } from '../../numerics/roots.js';
import { dot } from '../../numerics/vectors.js';
import type { Forecast } from '../assessment.js';
import type { FishedYear } from './fishing.js';
import { harvestUnder, MOST_F } from './reference-points.js';
import type { Reference } from './stock-status.js';
import { advance, placeRecruits } from './year-step.js';

/** Carries the stock on from its last year, under the reference pattern and with recruits from the curve. */
export function forecastOf(
  reference: Reference,
  last: FishedYear,
  ssb: readonly number[],
  firstAge: number,
): Forecast {
  const { production, relation, pattern, ssb0, msy } = reference;
  const { grid, survival, spawningMass, yieldOf } = production;
  const [lastNumbers, lastHarvest] = [last.numbers.slice(), last.harvest.slice()];
  const effortFor = (f: number): number => (f * msy.effort) / msy.f;

  return (catches) => {
    const spawners = [...ssb];
    const nextYear = (numbers: Float64Array, harvest: Float64Array): Float64Array => {
      const next = new Float64Array(numbers.length);
      advance(grid, survival, numbers, harvest, next);
      // Recruits of age 0 are born of this year's older fish.
      const parents =
        firstAge === 0 ? dot(next, spawningMass) : spawners[Math.max(0, spawners.length - firstAge)];
      placeRecruits(grid, expectedRecruits(relation, parents), next);
      spawners.push(dot(next, spawningMass));
      return next;
    };
    let numbers = nextYear(lastNumbers, lastHarvest);
    const catchUnder = (effort: number): number => yieldOf(numbers, harvestUnder(pattern, effort));
    for (const wanted of catches) {
      const most = effortFor(MOST_F);
      const effort =
        catchUnder(most) <= wanted ? most : findRoot((trial) => catchUnder(trial) - wanted, 0, most);
      numbers = nextYear(numbers, harvestUnder(pattern, effort));
    }
    return {
      biomass: spawners[spawners.length - 1],
      unfishedBiomass: ssb0,
      msyBiomass: msy.ssb,
      fmsy: msy.f,
      catchAt: (f) => catchUnder(effortFor(f)),
    };
  };
}
