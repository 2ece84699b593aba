// What the numbers of a Lowestoft file show of its role and its unit.
import { basename } from 'node:path';
import { max, mean, median, sort, sum } from 'd3-array';
import { InputError } from '../../settings/input-error.js';
import { abridged } from '../../settings/short-text.js';
import { type AgeMatrix, valueIn } from './data-file.js';
import type { Quantity } from './find-files.js';
import { assigning, describeRole } from './roles.js';
import { stating } from './units.js';

/** No growth or sampling error gives a ratio like this, and a slip of unit gives 1000. */
const SLIP = 50;
/** Discards and rough masses may put the sum of products this far from the landings. */
const FAR = 3;
const LARGEST_M = 20;
const HEAVIEST_KG = 1000;

/** Refuses values that cannot be what the file's name or place says. */
export function checkRole(matrix: AgeMatrix, quantity: Quantity): void {
  const doubt = doubtAbout(matrix, quantity);
  if (doubt === undefined) return;
  throw new InputError(
    `${matrix.file}: is read as ${describeRole(quantity)}, but ${doubt}. Check its name and the order of any index file, ` +
      `or say what it holds, as in ${assigning(basename(matrix.file), quantity)}.`,
  );
}

function doubtAbout({ file, ages, values }: AgeMatrix, quantity: Quantity): string | undefined {
  const byAge = ages.flatMap((_, age) => median(values, (row) => row[age]) ?? []);
  const largest = max(values.flat(), (value) => value) ?? 0;
  const [first, last] = [byAge[0], byAge[byAge.length - 1]];
  const rises = last > FAR * first && byAge.every((value, age) => age === 0 || value >= 0.9 * byAge[age - 1]);
  const falls =
    last > 0 && first > 1.5 * last && byAge.every((value, age) => age === 0 || value <= byAge[age - 1]);
  if (quantity === 'landings') return new Set(byAge).size > 2 ? 'it has a value for each age' : undefined;
  if (quantity === 'naturalMortality')
    return largest > LARGEST_M
      ? `it has the value ${largest}`
      : rises
        ? 'it rises with age, as maturity or mass does'
        : undefined;
  if (quantity !== 'mass' && quantity !== 'catchMass' && largest > 1.01)
    return `it has the value ${largest}, where a share is at most 1 (for per cent, add ${stating(file, 'percent')})`;
  return falls && !quantity.endsWith('Spawning') ? 'it falls with age' : undefined;
}

/** A mean over years would hide those in another unit. */
export function checkSteadyMass({ file, years, ages, values }: AgeMatrix): void {
  const usual = ages.map((_, age) => middleOf(values.map((row) => row[age] ?? 0)));
  const odd = years.filter((_, row) => {
    const ratios = values[row].flatMap((value, age) => (value ? value / usual[age] : []));
    return ratios.some((ratio) => ratio > SLIP) || middleOf(ratios) < 1 / SLIP;
  });
  if (odd.length === 0) return;
  throw new InputError(
    `${file}: a mass in ${abridged(odd)} is over ${SLIP} times from that of the other years, as after a change of unit. ` +
      `Correct it, list it in missingCodes or, if every year is in one unit, add ${stating(file, 'kg')}.`,
  );
}

/** Both files are in kg by now, so a large ratio shows a unit that one of them does not state. */
export function compareMasses(matrices: readonly AgeMatrix[], notices: string[]): void {
  const sizes = sort(
    matrices.map(({ file, values }) => ({
      file,
      size: mean(values.flat(), (value) => (value === 0 ? null : value)) ?? NaN,
    })),
    ({ size }) => size,
  );
  const heaviest = sizes.at(-1);
  if (!heaviest || !(heaviest.size > HEAVIEST_KG || heaviest.size > 2 * SLIP * sizes[0].size)) return;
  notices.push(
    `${heaviest.file}: the mean mass is ${Number(heaviest.size.toPrecision(3))} kg, which looks too large. ` +
      `If these are grams, add ${stating(heaviest.file, 'g')}.`,
  );
}

/** The landings are not fitted, but they show whether the units were taken rightly, year by year. */
export function compareLandings(
  fleets: readonly { readonly numbers: AgeMatrix; readonly mass: AgeMatrix }[],
  landings: AgeMatrix,
  notices: string[],
): void {
  const ratios = landings.years.flatMap((year) => {
    const weighed = sum(fleets, ({ numbers, mass }) =>
      sum(numbers.ages, (age) => (valueIn(numbers, year, age) ?? 0) * (valueIn(mass, year, age) ?? 0)),
    );
    const landed = valueIn(landings, year, landings.ages[0]);
    return landed && weighed ? { year, ratio: weighed / landed } : [];
  });
  const usual = middleOf(ratios.map(({ ratio }) => ratio));
  if (Number.isNaN(usual)) return void notices.push(`${landings.file}: not fitted.`);
  const isApart = (ratio: number, factor: number): boolean => ratio > factor || ratio < 1 / factor;
  const odd = ratios.filter(({ ratio }) => isApart(ratio / usual, FAR));
  const others =
    odd.length === 0
      ? ''
      : `, but ${abridged(odd.map(({ year, ratio }) => `${ratio.toPrecision(2)} in ${year}`))}`;
  const finding = `Catch numbers times mass are ${usual.toPrecision(3)} times these tonnes${others}.`;
  if (odd.some(({ ratio }) => isApart(ratio / usual, SLIP)))
    throw new InputError(
      `${landings.file}: ${finding} A unit seems to change there. Correct it or, if the fault is in the landings, ` +
        `add ${assigning(basename(landings.file), 'ignore')}.`,
    );
  const warning = isApart(usual, FAR)
    ? ' Check the units: biomass may be out by this factor.'
    : odd.length > 0
      ? ' Check those years.'
      : '';
  notices.push(`${landings.file}: not fitted. ${finding}${warning}`);
}

/** The middle one of the values above 0. A median could fall between two units. */
function middleOf(values: readonly number[]): number {
  const sorted = sort(values.filter((value) => value > 0));
  return sorted.at(Math.floor(sorted.length / 2)) ?? NaN;
}
