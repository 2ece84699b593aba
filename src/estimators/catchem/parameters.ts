import { mean } from 'd3-array';
import { FIXED } from './curve.js';
import type { Problem } from './problem.js';

/** Values that are each base x exp(parameter), or just the base where the slot is FIXED. */
export interface Rates {
  readonly slots: Int32Array;
  readonly bases: Float64Array;
}

export interface Parameters {
  readonly names: readonly string[];
  /** f, by year and then fleet. */
  readonly effort: Rates;
  /** The size at which each cohort enters the model: the first year's ages from the oldest, then the recruits. */
  readonly cohorts: Rates;
  /** By curve and then age. */
  readonly selectivity: Rates;
  /** By age. Its parameter is the log of the mean over ages. */
  readonly mortality: Rates;
}

export function cohortOf(year: number, age: number, ageCount: number): number {
  return ageCount - 1 - age + year;
}

export function parametersOf({ years, fleets, curves, biology }: Problem): Parameters {
  const { ages, naturalMortality } = biology;
  const names: string[] = [];
  const slotFor = (name: string): number => names.push(`ln ${name}`) - 1;

  const effort = fixedRates(new Array<number>(years.length * fleets.length).fill(0));
  for (let year = 0; year < years.length; year++) {
    fleets.forEach(({ name, fishes }, fleet) => {
      if (!fishes[year]) return;
      effort.slots[year * fleets.length + fleet] = slotFor(`f ${name} ${years[year]}`);
      effort.bases[year * fleets.length + fleet] = 1;
    });
  }

  const cohortNames = [
    ...ages
      .slice(1)
      .map((age) => `numbers ${years[0]} age ${age}`)
      .reverse(),
    ...years.map((year) => `recruits ${year}`),
  ];
  const cohorts = fixedRates(cohortNames.map(() => 1));
  cohorts.slots.set(cohortNames.map(slotFor));

  const selectivity = fixedRates(curves.flatMap(({ base }) => base));
  curves.forEach(({ name, freeAs }, curve) => {
    const slots = selectivity.slots.subarray(curve * ages.length);
    freeAs.forEach((owner, age) => {
      if (owner === age) slots[age] = slotFor(`selectivity ${name} age ${ages[age]}`);
      else if (owner !== FIXED) slots[age] = slots[owner];
    });
  });

  const level = biology.estimatesMortality ? (mean(naturalMortality) ?? 1) : 1;
  const mortality = fixedRates(naturalMortality.map((rate) => rate / level));
  if (biology.estimatesMortality) mortality.slots.fill(slotFor('M'));
  return { names, effort, cohorts, selectivity, mortality };
}

function fixedRates(bases: readonly number[]): Rates {
  return { slots: new Int32Array(bases.length).fill(FIXED), bases: new Float64Array(bases) };
}
