import { sum } from 'd3-array';
import { InputError } from '../../settings/input-error.js';
import { abridged } from '../../settings/short-text.js';
import type { Ledger } from '../ledger.js';
import type { Candidate } from './candidates.js';
import { type AgeMatrix, valueIn } from './data-file.js';
import { countIn, type FleetCatch, noteShorter, peekNumbers, readNumbers } from './numbers-file.js';
import { assigning, holdsLandings } from './roles.js';

/** Discards are added to what calls itself landings. What calls itself the catch should hold them already. */
export function withDiscards(
  fleets: readonly FleetCatch[],
  discards: readonly Candidate[],
  ledger: Ledger,
): readonly FleetCatch[] {
  const landed = fleets.filter(({ file }) => holdsLandings(file.name, file.title));
  // A folder may hold the discards of another stock.
  const stemOf = ({ label }: Candidate): string => label.toLowerCase().replace(/landings?|discards?|-/g, '');
  const isRelated = (own: Candidate): boolean =>
    own.named === undefined || stemOf(own) === '' || fleets.some(({ file }) => stemOf(file) === stemOf(own));
  const isCertain =
    landed.length === fleets.length && discards.length <= fleets.length && discards.every(isRelated);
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
