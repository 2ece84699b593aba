// The catch at age of each fleet, from its files of catch, landings and discards.
import { extent, range, sum } from 'd3-array';
import { InputError } from '../../settings/input-error.js';
import { abridged, quote } from '../../settings/short-text.js';
import { type DataSet, UNNAMED_FLEET } from '../data-set.js';
import { lineError } from '../files/number-lines.js';
import type { Ledger } from '../ledger.js';
import { noteLikelyCodes } from '../missing-codes.js';
import { noteUnitChange } from '../unit-change.js';
import type { Candidate } from './candidates.js';
import { type AgeMatrix, readDataFile, valueIn } from './data-file.js';
import type { LowestoftFiles } from './find-files.js';
import { checkFleetFiles, checkSpareCatches, peekNumbers } from './fleet-checks.js';
import { assigning, holdsLandings } from './roles.js';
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

export interface Catches {
  readonly fleets: readonly FleetCatch[];
  /** Of all fleets together. */
  readonly years: readonly number[];
  readonly ages: readonly number[];
}

export function readCatches(path: string, files: LowestoftFiles, ledger: Ledger): Catches {
  const written = files.fleets.map(({ label, numbers: file, mass }): FleetCatch => {
    const numbers = readNumbers(file, ledger);
    const own = /^0*\d{1,3}$/.test(label) ? `fleet${Number(label)}` : label || file.name.replace(/\..*/, '');
    return { name: files.fleets.length === 1 ? UNNAMED_FLEET : own, file, numbers, written: numbers, mass };
  });
  checkFleetFiles(written, ledger.notices);
  checkSpareCatches(written, files.spareCatches, ledger);
  const fleets = withDiscards(written, files.discards, ledger);
  const [years, ages] = (['years', 'ages'] as const).map((side) => {
    const [first = 0, last = 0] = extent(fleets.flatMap(({ numbers }) => numbers[side]));
    return range(first, last + 1);
  });
  const gaps = years.filter((year) => !fleets.some(({ numbers }) => numbers.years.includes(year)));
  if (gaps.length > 0) throw new InputError(`${path}: no file of catch numbers has ${abridged(gaps)}.`);
  for (const { numbers } of fleets) noteShorter(numbers, { years, ages }, ledger.notices);
  if (fleets.length > 1) {
    const names = fleets.map(({ name, file }) => `${quote(name)} (${file.name})`);
    ledger.notices.push(`${path}: the catch is the sum of the fleets ${abridged(names)}.`);
  }
  return { fleets, years, ages };
}

function readNumbers({ path }: Candidate, ledger: Ledger): AgeMatrix {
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

function noteShorter(numbers: AgeMatrix, all: Omit<Catches, 'fleets'>, notices: string[]): void {
  for (const side of ['years', 'ages'] as const) {
    const absent = all[side].filter((one) => !numbers[side].includes(one));
    if (absent.length > 0)
      notices.push(
        `${numbers.file}: lacks the ${side} ${abridged(absent)}, so its catch there is taken as 0.`,
      );
  }
}

/** Discards are added to what calls itself landings. What calls itself the catch should hold them already. */
function withDiscards(
  fleets: readonly FleetCatch[],
  discards: readonly Candidate[],
  ledger: Ledger,
): readonly FleetCatch[] {
  const landed = fleets.filter(({ file }) => holdsLandings(file.name, file.title));
  const isCertain = landed.length === fleets.length && discards.length <= fleets.length;
  const wanted = discards.filter(({ chosen }) => chosen ?? isCertain);
  for (const file of discards.filter((one) => !wanted.includes(one)))
    noteUnadded(fleets, file, landed.length > 0, ledger);
  if (discards.length === 0)
    for (const { file } of landed)
      ledger.notices.push(`${file.path}: holds landings, so any discards are left out of the fit.`);
  if (wanted.length === 0) return fleets;
  const read = wanted.map((file): FleetCatch => {
    const numbers = readNumbers(file, ledger);
    return { name: file.name.replace(/\..*/, ''), file, numbers, written: { ...numbers, values: [] } };
  });
  if (fleets.length > 1) return [...fleets, ...read];
  const [fleet] = fleets;
  ledger.notices.push(
    `${fleet.file.path}: the discards of ${abridged(wanted.map(({ name }) => name))} are added to these numbers. ` +
      'Their own masses are not read.',
  );
  return [
    {
      ...fleet,
      numbers: read.reduce((total, { numbers }) => added(total, numbers, ledger.notices), fleet.numbers),
    },
  ];
}

function added(landed: AgeMatrix, discarded: AgeMatrix, notices: string[]): AgeMatrix {
  for (const side of ['years', 'ages'] as const) {
    const beyond = discarded[side].filter((one) => !landed[side].includes(one));
    if (beyond.length > 0)
      throw new InputError(
        `${discarded.file}: has discards for the ${side} ${abridged(beyond)}; expected ${landed.file} to have those too.`,
      );
  }
  noteShorter(discarded, landed, notices);
  const values = landed.years.map((year, row) =>
    landed.ages.map((age, column) => {
      const [own, extra] = [landed.values[row][column], countIn(discarded, year, age)];
      return own === null || extra === null ? null : own + extra;
    }),
  );
  return { ...landed, values };
}

function noteUnadded(
  fleets: readonly FleetCatch[],
  file: Candidate,
  areLanded: boolean,
  ledger: Ledger,
): void {
  const advice = `add ${assigning(file.name, 'discardNumbers')}`;
  const discarded = peekNumbers(file, ledger.settings);
  const isAbove = (year: number, age: number): boolean => {
    const counts = fleets.map(({ numbers }) => valueIn(numbers, year, age));
    return !counts.includes(null) && (valueIn(discarded, year, age) ?? 0) > 1.05 * sum(counts);
  };
  if (
    areLanded ||
    (discarded.isByAge && discarded.years.some((year) => discarded.ages.some((age) => isAbove(year, age))))
  )
    throw new InputError(
      `${file.path}: holds discards that the catch numbers do not seem to include. To fit them, ${advice}; ` +
        'to leave them out, write "ignore" as their role.',
    );
  ledger.notices.push(
    `${file.path}: these discards are not added, since the catch should include them. If it does not, ${advice}.`,
  );
}

/** 0 outside a file's years and ages, and null where it has a missing value. */
function countIn(matrix: AgeMatrix, year: number, age: number): number | null {
  return matrix.years.includes(year) && matrix.ages.includes(age) ? valueIn(matrix, year, age) : 0;
}

export function catchTables({ fleets, ages }: Catches, notices: string[]): DataSet {
  const rows = fleets.flatMap(({ name: fleet, numbers }) => {
    const own = numbers.years.map((year) => {
      const row = ages.map((age) => countIn(numbers, year, age));
      return { year, fleet, counts: row.every((value) => value !== null) ? row : undefined };
    });
    const unknown = own.filter(({ counts }) => !counts).map(({ year }) => year);
    if (unknown.length > 0)
      notices.push(
        `${numbers.file}: an age is missing in ${abridged(unknown)}, so that year's catch is unknown.`,
      );
    return own;
  });
  return {
    catch: rows.map(({ year, fleet, counts }) => ({
      year,
      fleet,
      catch: counts ? sum(counts) : null,
      unit: 'numbers',
    })),
    ages: rows.flatMap(({ year, fleet, counts }) => (counts ? { year, fleet, classes: ages, counts } : [])),
  };
}
