// The unit of a Lowestoft file: the setting's, or else its title's, or else the format's usual one.
import { basename } from 'node:path';
import { InputError, settingError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import type { FileUnit, ReadingSettings } from '../reading-settings.js';
import { entryFor } from './candidates.js';
import type { AgeMatrix } from './data-file.js';

/** In fish, in kg, or as a share of 1. */
const SIZES = {
  numbers: { fish: 1, hundreds: 1e2, thousands: 1e3, millions: 1e6, billions: 1e9 },
  mass: { g: 1e-3, kg: 1, lb: 0.45359237, t: 1e3, kt: 1e6 },
  share: { percent: 0.01 },
} satisfies Record<string, Partial<Record<FileUnit, number>>>;

export interface Unit {
  readonly size: number;
  readonly isSet: boolean;
  /** Its name and its source, for a notice. */
  readonly words: string;
}

const POWERS: readonly (readonly [RegExp, number])[] = [
  [/\btens of\b/, 1],
  [/\bhundreds?\b|\b100s\b|[x*×] ?100(?![ ,.]?\d)/, 2],
  [/thousand|\bthous\b|\bthsd?\b/, 3],
  [/million|\b(mill?|mio|mln)\b/, 6],
  [/billion|milliard/, 9],
];
const SINGLE_FISH =
  /individual|\b(ind|indiv|ones|absolute|single fish)\b|(\(|\[|\bin |\bunits? ?[:=] ?)(fish|units)\b(?! ?[:=])/;
/** A lone g or t may be part of an area's name, as in "7.f,g", so it counts only where a unit is due. */
const DUE = String.raw`(?:[([/]|\b(?:in|units?|weights?|mass|age|stock|catch|landings)[ ,:=_-]+|0 ?)\s*`;
const MASS_UNITS: readonly (readonly [RegExp, FileUnit])[] = [
  [new RegExp(String.raw`(?<!kilo ?|milli)\bgram(me)?s?\b|${DUE}(g|grs?|gms?)\b`), 'g'],
  [/kilo ?gram|\b(kgs?|kilos?)\b/, 'kg'],
  [/\b(lbs?|pounds)\b/, 'lb'],
  [new RegExp(String.raw`(?<!kilo ?)\bton(ne)?s?\b|${DUE}m?t\b`), 't'],
  [/\bkt\b|kilo ?ton/, 'kt'],
];

export function numbersUnit(matrix: AgeMatrix, settings: ReadingSettings): Unit {
  const title = plainTitle(matrix);
  const power = powerIn(title) ?? (SINGLE_FISH.test(title) ? 0 : undefined);
  const stated =
    power === undefined ? [] : [Object.entries(SIZES.numbers).find(([, size]) => size === 10 ** power)?.[0]];
  const unit = unitOf(matrix, SIZES.numbers, stated, 'thousands', settings);
  return {
    ...unit,
    words: unit.words.replace(/^\w+/, (name) => (name === 'fish' ? 'single fish' : `${name} of fish`)),
  };
}

export function massUnit(matrix: AgeMatrix, usual: 'kg' | 't', settings: ReadingSettings): Unit {
  const title = plainTitle(matrix);
  const units = MASS_UNITS.filter(([spelling]) => spelling.test(title)).map(([, unit]) => unit);
  const power = powerIn(title);
  const isKilotonnes = usual === 't' && power === 3 && units.join() === 't';
  const isStrange = power !== undefined || /\bmg\b|milligram|\b(oz|ounces)\b|\b100? ?g\b/.test(title);
  // Landings are only a check, so a doubt about their unit shows there.
  const stated = isKilotonnes ? ['kt'] : usual === 't' ? units.slice(-1) : isStrange ? [undefined] : units;
  return unitOf(matrix, SIZES.mass, stated, usual, settings);
}

/** Undefined for plain shares. */
export function shareUnit(matrix: AgeMatrix, settings: ReadingSettings): Unit | undefined {
  const isStated =
    /%|per ?cent/i.test(matrix.title) && matrix.values.flat().some((value) => (value ?? 0) > 1);
  if (!isStated && entryFor(settings.fileUnits, basename(matrix.file)) === undefined) return undefined;
  return unitOf(matrix, SIZES.share, ['percent'], 'percent', settings);
}

/** The option that says a file's unit. */
export function stating(file: string, unit: string): string {
  return `--set 'fileUnits={${JSON.stringify(basename(file))}: ${unit}}'`;
}

export function scaled(matrix: AgeMatrix, { size }: Unit): AgeMatrix {
  return {
    ...matrix,
    values: matrix.values.map((row) => row.map((value) => (value === null ? null : value * size))),
  };
}

function plainTitle({ title }: AgeMatrix): string {
  return title
    .slice(0, 1000)
    .replace(/[⁻⁰¹²³⁴-⁹]+/g, '^$&')
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_]+/g, ' ');
}

/** The power of ten that a title states. ICES tables head thousands as "numbers*10**-3", so its sign does not count. */
function powerIn(title: string): number | undefined {
  const exponent =
    /(?<![\d.])(?:10 ?(?:\^|\*\*) ?\(?[-−+]?|10?e[-+]?0?|(?<=[x*×(] ?)10-(?=[369]\b))(\d)(?!\d)/.exec(
      title,
    )?.[1];
  const zeros = /(?<![\d,.]|\d )((?:10{0,2})?(?:[ ,.'’]?000)+)(?!\d)/
    .exec(title)?.[1]
    .replace(/[^0]/g, '').length;
  const words = POWERS.filter(([spelling]) => spelling.test(title)).reduce(
    (total, [, power]) => total + power,
    0,
  );
  const stated = new Set([Number(exponent), zeros, words].filter(Boolean));
  return stated.size > 1 ? NaN : [...stated].at(0);
}

/** `stated` are the units in the title, with undefined for one that is not known. */
function unitOf(
  { file, title }: AgeMatrix,
  sizes: Partial<Record<string, number>>,
  stated: readonly (string | undefined)[],
  usual: FileUnit,
  settings: ReadingSettings,
): Unit {
  const set = entryFor(settings.fileUnits, basename(file));
  const shown = quote(title.replace(/[\s,;]+/g, ' ').trim());
  const name = set ?? (stated.length === 0 ? usual : stated.length === 1 ? stated[0] : undefined);
  if (name === undefined)
    throw new InputError(
      `${file}: the unit in its title, ${shown}, is unclear. Give it, as in ${stating(file, usual)}.`,
    );
  const size = sizes[name];
  if (size === undefined)
    throw settingError(
      ['fileUnits'],
      `expected ${Object.keys(sizes).join(', ')} for ${basename(file)}, got ${name}`,
    );
  const source = set
    ? 'as fileUnits says'
    : stated.length > 0
      ? 'as its title says'
      : `the usual unit, since none is known in ${shown}`;
  return { size, isSet: set !== undefined, words: `${name}, ${source}` };
}
