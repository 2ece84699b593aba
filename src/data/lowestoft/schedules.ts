import { mean } from 'd3-array';
import { InputError } from '../../settings/input-error.js';
import type { AgeMatrix } from './data-file.js';

/** A quantity at each age of the catch. */
export interface Schedule {
  readonly values: readonly number[];
  /** Where the values come from, for a notice. */
  readonly origin: string;
}

export function valueIn({ years, ages, values }: AgeMatrix, year: number, age: number): number | null {
  return values[years.indexOf(year)]?.[ages.indexOf(age)] ?? null;
}

/** The mean over the catch years, since CATCH'EM takes one value for each age. */
export function scheduleOf(matrix: AgeMatrix, catches: AgeMatrix, isMass: boolean): Schedule {
  const scale = isMass ? kilogramsPerUnit(matrix) : 1;
  const byAge = catches.ages.map((age) => {
    const given = catches.years.flatMap((year) => valueIn(matrix, year, age) ?? []);
    if (given.length === 0)
      throw new InputError(`${matrix.file}: has no value for age ${age} in the years of ${catches.file}.`);
    // A mass of 0 marks a year in which no fish of that age was weighed.
    return isMass ? given.filter((value) => value > 0) : given;
  });
  const varies = byAge.some((values) => values.some((value) => value !== values[0]));
  return {
    values: byAge.map((values) => Number((scale * (mean(values) ?? 0)).toPrecision(12))),
    origin:
      (varies
        ? `the mean over the catch years of ${matrix.file}, whose changes are not followed`
        : `from ${matrix.file}`) + (isMass ? `, read as ${scale === 1 ? 'kg' : 'grams'}` : ''),
  };
}

/** Masses are in kg by convention, unless the title says grams. */
export function kilogramsPerUnit({ title }: AgeMatrix): number {
  return /\bgram(me)?s\b|\(g\)/i.test(title) ? 1e-3 : 1;
}
