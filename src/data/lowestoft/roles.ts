// What a Lowestoft file's name and title say that it holds.
import type { FileRole } from '../reading-settings.js';

/** In the order of an index file. */
export const INDEX_ORDER = [
  'landings',
  'catchNumbers',
  'catchMass',
  'mass',
  'naturalMortality',
  'maturity',
  'fishingBeforeSpawning',
  'mortalityBeforeSpawning',
] as const;

/** `other` is a quantity that is known but not read, such as the landed share. */
export type Role = FileRole | 'other';

const USUAL_NAMES: readonly (readonly [Role, ...string[]])[] = [
  ['landings', 'caton', 'la'],
  ['catchNumbers', 'canum', 'cn', 'lanum', 'ln'],
  ['catchMass', 'weca', 'cw'],
  ['mass', 'west', 'sw'],
  ['naturalMortality', 'natmor', 'nm'],
  ['maturity', 'matprop', 'mo'],
  ['fishingBeforeSpawning', 'fprop', 'pf'],
  ['mortalityBeforeSpawning', 'mprop', 'pm'],
  ['discardNumbers', 'dinum', 'disnum', 'discnum', 'dn'],
  ['other', 'lf', 'dw', 'wedi', 'diton'],
];

/** The first that matches counts. */
const TITLES: readonly (readonly [RegExp, ...Role[]])[] = [
  [/\b(prop\w*|fraction|share)( of)? (f|fishing)\b|\bfprop\b|\bf before\b/, 'fishingBeforeSpawning'],
  [/\b(prop\w*|fraction|share)( of)? (m|natural)\b|\bmprop\b|\bm before\b/, 'mortalityBeforeSpawning'],
  [/before spawning/, 'fishingBeforeSpawning', 'mortalityBeforeSpawning'],
  [/\bnat(ural)? ?mor|\bm at age\b/, 'naturalMortality'],
  [/\bmatur|\bmatprop\b|\bogive/, 'maturity'],
  [
    /\bfishing mortality|\bstock (in )?numbers|\bland\w* frac|\bdis(cards?)? (mean )?(weights?|mass)/,
    'other',
  ],
];
const MASS = /\b(weights?|wts?|mass|masses|weca|west)\b/;
const NUMBERS = /\b(numbers?|nos?|num|canum)\b|\b(catch|landings|discards?) at age\b/;
const WHOLE_CATCH = /\b(incl\w*|with|and|plus) dis|\btotal catch/;
const NO_DISCARDS = /\b(excl\w*|without|no) dis|\blandings only|\bdiscards (are )?(not incl|excl)/;

export function describeRole(role: Role): string {
  return {
    landings: 'landings in tonnes',
    catchNumbers: 'catch numbers',
    catchMass: 'mass in the catch',
    mass: 'mass in the stock',
    naturalMortality: 'natural mortality',
    maturity: 'maturity',
    fishingBeforeSpawning: 'F before spawning',
    mortalityBeforeSpawning: 'M before spawning',
    discardNumbers: 'discard numbers',
    survey: 'surveys',
    other: 'another quantity',
  }[role];
}

/** One file often serves for both masses, or for both shares before spawning. */
export function areAlike(first: Role, second: Role): boolean {
  return first === second || [/mass$/i, /Spawning$/].some((kind) => kind.test(first) && kind.test(second));
}

function plainWords(text: string): string {
  return text
    .toLowerCase()
    .replaceAll('+', ' plus ')
    .replace(/[^\p{L}\d]+/gu, ' ');
}

/** The roles that a title allows, or none if it does not say. */
export function rolesOfTitle(title: string): readonly Role[] {
  const words = plainWords(title);
  const [, ...known] = TITLES.find(([pattern]) => pattern.test(words)) ?? [];
  if (known.length > 0) return known;
  const [ofCatch, ofStock] = [/\b(catch|land|weca)/, /\b(stock|west)\b/].map((word) => word.test(words));
  const isDiscards = /\bdiscard/.test(words) && !ofCatch;
  if (MASS.test(words)) {
    if (isDiscards) return ['other'];
    if (/\b(tonnes|tons|total)\b/.test(words)) return [];
    return ofCatch === ofStock ? ['catchMass', 'mass'] : [ofCatch ? 'catchMass' : 'mass'];
  }
  if (/\b(tonnes|tons)\b/.test(words) && !NUMBERS.test(words))
    return isDiscards ? ['other'] : ofCatch ? ['landings'] : [];
  if (isDiscards) return /\b(frac|prop|rat|share)/.test(words) ? ['other'] : ['discardNumbers'];
  if (
    /^\W*discard|\bdiscard(ed|s)? (catch|numbers)/.test(words) &&
    !/\bland/.test(words) &&
    !WHOLE_CATCH.test(words) &&
    !NO_DISCARDS.test(words)
  )
    return ['discardNumbers'];
  return ofCatch && NUMBERS.test(words) ? ['catchNumbers'] : [];
}

/** Whether a file of catch numbers says, by name or title, that it holds only the landings. */
export function holdsLandings(name: string, title: string): boolean {
  const words = plainWords(`${title} ${name}`);
  return (
    NO_DISCARDS.test(words) ||
    (/\b(land(ings?|ed)?|ln)\b|lanum/.test(words) && !/discard|total catch/.test(words))
  );
}

/** One way to read a file's name. */
export interface NameReading {
  readonly role: Role;
  /** What is left beside the usual name: the stock, the fleet, or nothing. */
  readonly label: string;
  /** Whether the usual name stands apart, as in cod-cn or cnA, or is too long to be chance. */
  readonly isClear: boolean;
}

/** The clearest first. */
export function readingsOfName(name: string): NameReading[] {
  const stem = name.replace(/\.(dat|txt|csv|prn)$/i, '');
  const isBreak = (at: number): boolean =>
    !/^\p{L}{2}$/u.test(stem.slice(Math.max(0, at - 1), at + 1)) ||
    /^\p{Ll}\p{Lu}$/u.test(stem.slice(at - 1, at + 1));
  const found = USUAL_NAMES.flatMap(([role, ...names]) =>
    names.flatMap((usual) =>
      [...stem.matchAll(new RegExp(usual, 'gi'))].flatMap(({ index: start }) => {
        const end = start + usual.length;
        const breaks = Number(isBreak(start)) + Number(isBreak(end));
        if (breaks === 0) return [];
        const label = tidyLabel(`${stem.slice(0, start)} ${stem.slice(end)}`);
        const isDiscards = role === 'catchNumbers' && /discard/i.test(label);
        // "west" is a word too, as in west-cod-cn.
        const length = usual === 'west' ? 1.5 : usual.length;
        return {
          role: isDiscards ? 'discardNumbers' : role,
          label,
          isClear: breaks === 2 || length > 3,
          rank: 10 * breaks + length,
        };
      }),
    ),
  );
  return found.sort((first, second) => second.rank - first.rank);
}

export function tidyLabel(text: string): string {
  return text
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim()
    .replaceAll(' ', '-');
}

/** The option that says what a file holds. */
export function assigning(name: string, role: FileRole | 'ignore'): string {
  return `--set 'fileRoles={${JSON.stringify(name)}: ${role}}'`;
}
