// The catch at age of each fleet, from its files of catch, landings and discards.
import { extent, range, sum } from 'd3-array';
import { InputError } from '../../settings/input-error.js';
import { abridged, quote } from '../../settings/short-text.js';
import { type DataSet, UNNAMED_FLEET } from '../data-set.js';
import type { Ledger } from '../ledger.js';
import { withDiscards } from './discards.js';
import type { LowestoftFiles } from './find-files.js';
import { checkFleetFiles, checkSpareCatches } from './fleet-checks.js';
import { countIn, type FleetCatch, noteShorter, readNumbers } from './numbers-file.js';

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
