// One file of catch, landings or discards in numbers at age.
import { sum } from 'd3-array';
import { InputError } from '../../settings/input-error.js';
import { abridged } from '../../settings/short-text.js';
import { lineError } from '../files/number-lines.js';
import { Ledger } from '../ledger.js';
import { noteLikelyCodes } from '../missing-codes.js';
import type { ReadingSettings } from '../reading-settings.js';
import { noteUnitChange } from '../unit-change.js';
import type { Candidate } from './candidates.js';
import { type AgeMatrix, readDataFile, valueIn } from './data-file.js';
import { numbersUnit, scaled } from './units.js';

export interface FleetCatch {
  readonly name: string;
  readonly file: Candidate;
  /** In fish. */
  readonly numbers: AgeMatrix;
  /** The same before any discards were added, to set beside the landings. */
  readonly written: AgeMatrix;
  readonly mass?: Candidate;
}

export function readNumbers({ path }: Candidate, ledger: Ledger): AgeMatrix {
  const matrix = readDataFile(path, ledger);
  const { file, years, ages, values } = matrix;
  if (!matrix.isByAge) throw new InputError(`${file}: expected a catch for each age, in layout 1 or 2.`);
  if (matrix.surplus)
    throw lineError(
      matrix.surplus,
      'more rows follow than the header has years. Correct the header, or remove them.',
    );
  const unit = numbersUnit(matrix, ledger.settings);
  ledger.notices.push(`${file}: read as ${unit.words}.`);
  for (const [column, age] of ages.entries())
    noteLikelyCodes(
      `${file}, age ${age}`,
      values.map((row) => ({ value: row[column] })),
      ledger,
    );
  noteUnitChange(
    file,
    years.map((year, row) => ({ year, value: sum(values[row]) })),
    ledger.notices,
  );
  return scaled(matrix, unit);
}

export function noteShorter(
  numbers: AgeMatrix,
  all: Pick<AgeMatrix, 'years' | 'ages'>,
  notices: string[],
): void {
  for (const side of ['years', 'ages'] as const) {
    const absent = all[side].filter((one) => !numbers[side].includes(one));
    if (absent.length > 0)
      notices.push(
        `${numbers.file}: lacks the ${side} ${abridged(absent)}, so its catch there is taken as 0.`,
      );
  }
}

/** In fish, without counting the file as used. */
export function peekNumbers({ path }: Candidate, settings: ReadingSettings): AgeMatrix {
  const matrix = readDataFile(path, new Ledger(settings));
  return scaled(matrix, numbersUnit(matrix, settings));
}

/** 0 outside a file's years and ages, and null where it has a missing value. */
export function countIn(matrix: AgeMatrix, year: number, age: number): number | null {
  return matrix.years.includes(year) && matrix.ages.includes(age) ? valueIn(matrix, year, age) : 0;
}
