// What a study says of a scheme that is not positive.
import { sum } from 'd3-array';
import type { Scheme } from '../../transport/scheme.js';
import type { Field } from '../../transport/stepper.js';

/** Beside negative cells, a length with less than this share of the fish may hold only a ripple. */
const FAINT = 1e-8;

/** The worst of any month's end. A cell is one length, zone and age class. */
export interface Negatives {
  cells: number;
  /** Their fish, without the sign, over those in the other cells. */
  share: number;
}

export function noteNegatives(worst: Negatives, numbers: Float64Array): void {
  let cells = 0;
  let below = 0;
  let above = 0;
  for (let cell = 0; cell < numbers.length; cell++) {
    if (numbers[cell] < 0) {
      cells++;
      below -= numbers[cell];
    } else above += numbers[cell];
  }
  if (cells === 0) return;
  worst.cells = Math.max(worst.cells, cells);
  worst.share = Math.max(worst.share, below / above);
}

/**
 * For weighting the zones at each length. A ripple says nothing of where fish are, and would give an F that none
 * meets, so its length takes the numbers of the one below. A field with no negative cell is returned as it is.
 */
export function withoutRipples(field: Field): Field {
  if (!field.some(hasNegative)) return field;
  const least = FAINT * sum(field, (numbers) => sum(numbers));
  const smooth = field.map((numbers) => numbers.map((fish) => Math.max(0, fish)));
  for (let cell = 1; cell < field[0].length; cell++) {
    if (field.every((numbers) => numbers[cell] >= 0) && sum(field, (numbers) => numbers[cell]) >= least)
      continue;
    for (const numbers of smooth) numbers[cell] = numbers[cell - 1];
  }
  return smooth;
}

function hasNegative(numbers: Float64Array): boolean {
  for (let cell = 0; cell < numbers.length; cell++) if (numbers[cell] < 0) return true;
  return false;
}

export function schemeWarnings({ name, positive }: Scheme): string[] {
  if (positive !== false) return [];
  return [
    `The scheme "${name}" is not positive, so a cell may hold a negative number of fish. Totals count such cells, and samples take them as empty.`,
  ];
}

/** The share is rounded up to a power of ten, so that replicates which are alike give one notice. */
export function negativeNotices({ name }: Scheme, years: readonly Negatives[], of: number): string[] {
  const cells = Math.max(0, ...years.map((year) => year.cells));
  if (cells === 0) return [];
  const share = Math.max(1e-6, ...years.map((year) => year.share));
  const percent = Number((100 * 10 ** Math.ceil(Math.log10(share))).toPrecision(1));
  return [
    `The scheme "${name}" left up to ${cells} of ${of} cells negative at a month's end, with at most ${percent}% of the fish.`,
  ];
}
