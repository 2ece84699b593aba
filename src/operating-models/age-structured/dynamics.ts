import { meanSurvival } from '../../biology/catch-equation.js';
import { tabulate } from '../cohorts.js';
import type { YearState } from '../truth.js';
import type { Grid } from './grid.js';
import type { Schedules } from './schedules.js';

/** A year's deaths, step by step. All by cell. */
export interface Passage {
  /** Numbers at the start of each step, followed by the year's survivors. */
  readonly numbers: Float64Array;
  /** Z within the step. */
  readonly totalMortality: Float64Array;
  /** N (1 - exp(-Z))/Z. Times any part of Z, it gives the deaths from that cause. */
  readonly meanNumbers: Float64Array;
}

export function newPassage({ ages, cellAges }: Grid): Passage {
  return {
    numbers: new Float64Array(cellAges.length + ages.length),
    totalMortality: new Float64Array(cellAges.length),
    meanNumbers: new Float64Array(cellAges.length),
  };
}

/** Z = M + sum over fleets of E q S, and N' = N exp(-Z), from the numbers at age at the start of the year. */
export function passYear(
  { naturalMortality, fleets }: Schedules,
  start: Float64Array,
  efforts: Float64Array,
  { numbers, totalMortality, meanNumbers }: Passage,
): void {
  const ageCount = start.length;
  numbers.set(start);
  for (let cell = 0; cell < totalMortality.length; cell++) {
    let mortality = naturalMortality[cell % ageCount];
    for (let fleet = 0; fleet < fleets.length; fleet++) {
      mortality += efforts[fleet] * fleets[fleet].mortalityPerEffort[cell];
    }
    totalMortality[cell] = mortality;
    meanNumbers[cell] = numbers[cell] * meanSurvival(mortality);
    numbers[cell + ageCount] = numbers[cell] * Math.exp(-mortality);
  }
}

/** Writes next year's numbers at age, with no recruits yet. Without a plus group the oldest fish die. */
export function ageSurvivors({ cellAges, plusGroup }: Grid, { numbers }: Passage, next: Float64Array): void {
  const last = next.length - 1;
  next[0] = 0;
  for (let age = 1; age <= last; age++) next[age] = numbers[cellAges.length + age - 1];
  if (plusGroup) next[last] += numbers[cellAges.length + last];
}

/** One fleet's yearly catch per unit effort, in numbers or, given the masses by cell, in t. */
export function catchRate(
  mortalityPerEffort: Float64Array,
  { meanNumbers }: Passage,
  mass?: Float64Array,
): number {
  let rate = 0;
  for (let cell = 0; cell < meanNumbers.length; cell++) {
    rate += mortalityPerEffort[cell] * meanNumbers[cell] * (mass ? mass[cell] : 1);
  }
  return rate;
}

/** The year's catch by all fleets, in t. */
export function totalYield({ fleets }: Schedules, efforts: Float64Array, passage: Passage): number {
  return fleets.reduce(
    (sum, { mortalityPerEffort, catchMass }, fleet) =>
      sum + efforts[fleet] * catchRate(mortalityPerEffort, passage, catchMass),
    0,
  );
}

/** Yearly F at one age, summed over steps and fleets. */
export function fishingMortalityAt({ grid, fleets }: Schedules, efforts: Float64Array, age: number): number {
  let mortality = 0;
  for (let fleet = 0; fleet < fleets.length; fleet++) {
    const { mortalityPerEffort } = fleets[fleet];
    for (let cell = age; cell < mortalityPerEffort.length; cell += grid.ages.length) {
      mortality += efforts[fleet] * mortalityPerEffort[cell];
    }
  }
  return mortality;
}

/** The largest yearly F over ages. */
export function apicalMortality(schedules: Schedules, efforts: Float64Array): number {
  let largest = 0;
  for (let age = 0; age < schedules.grid.ages.length; age++) {
    largest = Math.max(largest, fishingMortalityAt(schedules, efforts, age));
  }
  return largest;
}

export function youngCohorts(
  { grid, naturalMortality }: Schedules,
  { numbers, totalMortality }: Passage,
): YearState['young'] {
  if (grid.steps === 1) return undefined;
  const count = grid.ages.length;
  return {
    numbers: tabulate((month, age) => numbers[month * count + age], count),
    fishing: tabulate((month, age) => totalMortality[month * count + age] - naturalMortality[age], count),
  };
}
