// The stock's biology at each age of the catch.
import { basename } from 'node:path';
import { mean } from 'd3-array';
import { InputError } from '../../settings/input-error.js';
import { abridged } from '../../settings/short-text.js';
import type { Ledger } from '../ledger.js';
import type { Candidate } from './candidates.js';
import { type AgeMatrix, readDataFile, valueIn } from './data-file.js';
import type { Quantity } from './find-files.js';
import { massUnit, scaled, shareUnit, type Unit } from './units.js';
import { checkRole, checkSteadyMass } from './value-checks.js';

/** A file of one quantity. Masses and landings are in kg. */
export interface QuantityFile extends AgeMatrix {
  readonly unit?: Unit;
}

export interface Schedule {
  readonly values: readonly number[];
  /** Where the values come from, for a notice. */
  readonly origin: string;
}

export function readQuantity({ path, chosen }: Candidate, quantity: Quantity, ledger: Ledger): QuantityFile {
  const written = readDataFile(path, ledger);
  if (written.surplus)
    ledger.notices.push(
      `${path}, line ${written.surplus.line}: ignored the rows beyond the last year of its header.`,
    );
  const isMass = quantity === 'mass' || quantity === 'catchMass';
  const unit =
    isMass || quantity === 'landings'
      ? massUnit(written, isMass ? 'kg' : 't', ledger.settings)
      : shareUnit(written, ledger.settings);
  const matrix = unit ? scaled(written, unit) : written;
  if (isMass && !unit?.isSet) checkSteadyMass(matrix);
  if (!chosen) checkRole(matrix, quantity);
  return { ...matrix, unit };
}

/** The mean over the catch years, since CATCH'EM takes one value for each age. */
export function scheduleOf(
  matrix: QuantityFile,
  catches: Pick<AgeMatrix, 'years' | 'ages'>,
  isMass: boolean,
): Schedule {
  const byAge = catches.ages.map((age) => {
    const given = catches.years.flatMap((year) => valueIn(matrix, year, age) ?? []);
    if (given.length === 0)
      throw new InputError(`${matrix.file}: has no value for age ${age} in the years of the catch.`);
    // A mass of 0 marks a year in which no fish of that age was weighed.
    return isMass ? given.filter((value) => value > 0) : given;
  });
  const varies = byAge.some((values) => values.some((value) => value !== values[0]));
  const unused = (['years', 'ages'] as const).flatMap((side) => {
    const beyond = matrix[side].filter((one) => !catches[side].includes(one));
    return beyond.length > 0 ? `${side === 'ages' ? 'age ' : ''}${abridged(beyond)}` : [];
  });
  return {
    values: byAge.map((values) => Number((mean(values) ?? 0).toPrecision(12))),
    origin:
      (varies
        ? `the mean over the catch years of ${matrix.file}, whose changes are not followed`
        : `from ${matrix.file}`) +
      (unused.length > 0 ? `, without ${unused.join(' and ')}` : '') +
      (matrix.unit ? `, read as ${matrix.unit.words}` : ''),
  };
}

export function fileNames(matrices: readonly (AgeMatrix | undefined)[]): string[] {
  return matrices.flatMap((matrix) => (matrix ? basename(matrix.file) : []));
}
