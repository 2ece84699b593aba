// Several files of catch numbers may be fleets, or versions of one catch, or a total and its parts.
import { sum } from 'd3-array';
import { InputError } from '../../settings/input-error.js';
import { abridged } from '../../settings/short-text.js';
import type { Ledger } from '../ledger.js';
import type { Candidate } from './candidates.js';
import { type AgeMatrix, valueIn } from './data-file.js';
import { type FleetCatch, peekNumbers } from './numbers-file.js';
import { assigning } from './roles.js';

const VERSION =
  /(^|-)(old|new|orig\w*|copy|backup|bak|rev\w*|final|draft|updated?|prev\w*|test|alt|v\d+|(19|20)\d\d)($|-)/i;
const TOTAL = /(^|-)(tot|total|sum|all|combined)($|-)/i;
/** Shares of a year's catch: of rounding, and of a revision. */
const [EXACT, ROUGH] = [0.005, 0.1];

/** Refuses a fleet's file that would count some of the catch twice. */
export function checkFleetFiles(fleets: readonly FleetCatch[], notices: string[]): void {
  for (const own of fleets) {
    const { name, file, numbers } = own;
    const others = fleets.filter(
      (other) => other !== own && other.numbers.years.some((year) => numbers.years.includes(year)),
    );
    const twin = fleets.find((other) => other !== own && other.name === name);
    const advice = `Add ${assigning(file.name, 'ignore')} to leave it out`;
    if (twin) throw new InputError(`${file.path}: is of the same fleet as ${twin.file.name}. ${advice}.`);
    if (file.chosen || others.length === 0) continue;
    const names = abridged(others.map((other) => other.file.name));
    const parts = others.map((other) => other.numbers);
    const isSum = others.length > 1 && (agrees(numbers, parts, EXACT) || agreesByAge(numbers, parts));
    const copy = others.find((other) => !other.file.chosen && agreesByAge(numbers, [other.numbers]));
    const doubt =
      isSum || TOTAL.test(name)
        ? `the total of ${names}`
        : copy || VERSION.test(name)
          ? `another version of ${copy?.file.name ?? names}`
          : undefined;
    if (doubt === undefined) continue;
    // A program numbers only the fleets, and pads with zeros; people number their copies too.
    if (/^fleet\d+$/.test(name) && (!copy || file.label.startsWith('00')))
      notices.push(`${file.path}: is taken as a fleet, though it looks like ${doubt}.`);
    else
      throw new InputError(
        `${file.path}: looks like ${doubt}. ${advice}, or "catchNumbers" in place of "ignore" if it is a fleet.`,
      );
  }
}

/** Files beside the whole catch are left out if they look like its parts or its versions, and otherwise refused. */
export function checkSpareCatches(
  fleets: readonly FleetCatch[],
  spares: readonly Candidate[],
  ledger: Ledger,
): void {
  if (spares.length === 0) return;
  const whole = fleets.map(({ numbers }) => numbers);
  const names = abridged(fleets.map(({ file }) => file.name));
  const unexplained = spares
    .filter(({ label }) => !VERSION.test(label))
    .map((file) => ({ file, numbers: peekNumbers(file, ledger.settings) }))
    .filter(({ numbers }) => !agrees(numbers, whole, ROUGH));
  const advice = (file: Candidate): string =>
    `If it is another fleet, add ${assigning(file.name, 'catchNumbers')}`;
  if (
    unexplained.length > 0 &&
    !agrees(
      whole[0],
      unexplained.map(({ numbers }) => numbers),
      ROUGH,
    )
  ) {
    const [{ file }] = unexplained;
    throw new InputError(
      `${file.path}: holds catch numbers beside ${names}. ${advice(file)}; if not, write "ignore" as its role.`,
    );
  }
  for (const file of spares)
    ledger.notices.push(
      `${file.path}: left out, since ${names} is taken as the whole catch. ${advice(file)}.`,
    );
}

/** Whether they are close age by age in most years, as fleets with a like total but their own selectivities are not. */
function agreesByAge(whole: AgeMatrix, parts: readonly AgeMatrix[]): boolean {
  const at = (matrix: AgeMatrix, year: number, age: number): number => valueIn(matrix, year, age) ?? 0;
  // Versions may differ in their first age and their plus group.
  const ages = parts.length > 1 ? whole.ages : whole.ages.filter((age) => parts[0].ages.includes(age));
  const totalOf = (year: number): number => sum(ages, (age) => at(whole, year, age));
  const gapOf = (year: number): number =>
    sum(ages, (age) => Math.abs(sum(parts, (part) => at(part, year, age)) - at(whole, year, age)));
  const shared = whole.years.filter(
    (year) => totalOf(year) > 0 && parts.every(({ years }) => years.includes(year)),
  );
  return shared.filter((year) => gapOf(year) <= ROUGH * totalOf(year)).length > shared.length / 2;
}

/** Whether the parts add up to the whole in most of the years that they all have. */
function agrees(whole: AgeMatrix, parts: readonly AgeMatrix[], tolerance: number): boolean {
  const totalOf = ({ years, values }: AgeMatrix, year: number): number => sum(values[years.indexOf(year)]);
  const shared = whole.years.filter((year) => parts.every(({ years }) => years.includes(year)));
  const close = shared.filter(
    (year) =>
      Math.abs(sum(parts, (part) => totalOf(part, year)) - totalOf(whole, year)) <=
      tolerance * totalOf(whole, year),
  );
  return close.length > shared.length / 2;
}
