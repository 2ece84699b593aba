import { sum } from 'd3-array';
import { dot } from '../../numerics/vectors.js';
import type { Field } from '../../transport/stepper.js';
import { tabulate, YOUNG_AGES } from '../cohorts.js';
import type { YearState } from '../truth.js';
import { type AgeClasses, calendarAge, type Layout } from './layout.js';
import { Passage } from './passage.js';
import type { Cycle } from './per-recruit.js';
import type { Rates } from './rates.js';

/** A year of a settled cycle, with its fish sorted into age classes. */
export function agedCycle(
  layout: Layout,
  classes: AgeClasses,
  rates: Rates,
  efforts: Float64Array,
  cycle: Cycle,
): Passage {
  const passage = new Passage(layout, classes, rates.fleets.length);
  const { flat } = passage.population;
  const size = cycle.length - 12 * layout.zones.length;
  // Without ages the fish all start in the plus group, where after maxAge years the last of them belong.
  flat.set(cycle.subarray(0, size), flat.length - size);
  const recruiting = { ceiling: cycle.subarray(size), halfSaturation: new Float64Array(layout.zones.length) };
  const years = size === flat.length ? 1 : rates.settings.maxAge + 2;
  for (let year = 0; year < years; year++) passage.pass(flat, rates, efforts, recruiting);
  return passage;
}

export function total(field: Field, weights?: Float64Array): number {
  return sum(field, (zone) => (weights ? dot(zone, weights) : zone.reduce((all, numbers) => all + numbers)));
}

/** The sum over one calendar age's classes, in a month, of a measure of their mean numbers. Only the exposed can die or be seen. */
export function overAge(
  { meanByClass, livingByClass, population }: Passage,
  among: 'living' | 'exposed',
  month: number,
  age: number,
  measure: (mean: Field) => number,
): number {
  return sum((among === 'living' ? livingByClass : meanByClass)[month], (mean, ageClass) =>
    calendarAge(population.classes, ageClass, month) === age ? measure(mean) : 0,
  );
}

/** The truth by age. Age 0 is the year's recruits. */
export function ageRecord(
  passage: Passage,
  { naturalMortality }: Rates,
): Pick<YearState, 'numbersAtAge' | 'young'> {
  const { livingByAge, totalMortality, recruits } = passage;
  const ages = Math.min(YOUNG_AGES, livingByAge[0].length);
  const fishing = totalMortality.map((field) =>
    field.map((zone) => zone.map((mortality, cell) => mortality - naturalMortality[cell])),
  );
  return {
    numbersAtAge: new Float64Array(
      livingByAge[0].map((field, age) => (age === 0 ? sum(recruits) : total(field))),
    ),
    young: {
      numbers: tabulate((month, age) => total(livingByAge[month][age]), ages),
      fishing: tabulate((month, age) => {
        const caught = overAge(passage, 'exposed', month, age, (mean) =>
          sum(mean, (numbers, zone) => dot(numbers, fishing[month][zone])),
        );
        return caught && caught / overAge(passage, 'living', month, age, (mean) => total(mean));
      }, ages),
    },
  };
}
