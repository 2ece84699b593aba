// Which ages of one selectivity curve are fixed, free or tied together.
import { maxIndex, sum } from 'd3-array';
import { InputError, settingError, type SettingPath } from '../../settings/input-error.js';
import type { CurveSettings } from './settings.js';

export const FIXED = -1;

/** `flatFrom: auto` joins the oldest ages until they hold this many sampled fish, or this share of them. */
const TAIL = { count: 100, share: 0.05 };
/** A tail whose youngest age holds more than this share of it is the steep side of a dome. */
const STEEP_SHARE = 0.6;

/** The model's ages, and how far the samples of all gears reach. */
export interface AgeRange {
  readonly ages: readonly number[];
  /** The last age of the table of samples. */
  readonly oldestClass: number;
  /** From 0: the oldest age at or above which the samples hold more than a stray fish or two. */
  readonly oldestCommon: number;
}

export interface Curve {
  /** For the names of parameters. */
  readonly name: string;
  /** By age: the fixed selectivity, or 1 where it is free. */
  readonly base: readonly number[];
  /** By age: the age, from 0, whose parameter it takes, or FIXED. */
  readonly freeAs: readonly number[];
  /** Its scale rests on a reference age that was chosen from the data. */
  readonly hasChosenScale: boolean;
}

/** A curve as the settings ask for it. */
export interface CurveRequest {
  readonly name: string;
  /** For messages: `fleet "longline" from 1971`. */
  readonly label: string;
  readonly path: SettingPath;
  readonly settings: CurveSettings;
}

export function fixedCurve(name: string, base: readonly number[]): Curve {
  return { name, base, freeAs: base.map(() => FIXED), hasChosenScale: false };
}

export function needsSamples({ selectivity, ages }: CurveSettings): boolean {
  return selectivity === undefined && (ages === undefined || ages[0] < ages[1]);
}

/** `counts` are the fish of each age in all the curve's samples. */
export function curveFor(
  { name, label, path, settings }: CurveRequest,
  counts: readonly number[],
  { ages, oldestClass, oldestCommon, adapts }: AgeRange & { readonly adapts: boolean },
  notices: string[],
): Curve {
  const { selectivity, referenceAge, flatFrom } = settings;
  if (selectivity) return fixedCurve(name, selectivity);
  const [from, to] = settings.ages ?? [ages[0], ages[ages.length - 1]];
  for (const key of ['referenceAge', 'flatFrom'] as const) {
    const age = settings[key];
    if (typeof age === 'number' && (age < from || age > to))
      throw settingError([...path, key], `${age} is outside the ages of ${label}, ${from} to ${to}`);
  }
  const inRange = ages.map((age) => Number(age >= from && age <= to));
  if (from === to) return fixedCurve(name, inRange);
  if (to > oldestClass) {
    throw new InputError(
      `ages: the table ends at age ${oldestClass}, but ${label} selects up to ${to}. If ${oldestClass} is a ` +
        `plus group, end the model's ages there; if no older fish was seen, add a count of 0 at age ${to}.`,
    );
  }

  const last = to - ages[0];
  const [flat, end] =
    flatFrom === 'auto'
      ? thinTail(counts, last, oldestCommon)
      : [typeof flatFrom === 'number' ? flatFrom - ages[0] : last, last];
  if (flatFrom === 'auto' && flat < end)
    notices.push('Where the oldest ages of a fleet or survey are thinly sampled, they have one selectivity.');
  const groupOf = (age: number): number => (age > end ? age : Math.min(age, flat));
  const joined = sum(counts.slice(flat, end + 1));
  const grouped = counts.map((count, age) => inRange[age] * (groupOf(age) === flat ? joined : count));
  const reference = groupOf(referenceAge === undefined ? maxIndex(grouped) : referenceAge - ages[0]);
  if (referenceAge === undefined) {
    // Settings that adapt serve many data sets, whose notices should be alike.
    notices.push(
      adapts
        ? 'A selectivity without a referenceAge is 1 at its most sampled age.'
        : `The reference age of ${label} is ${ages[reference]}.`,
    );
  } else if (grouped[reference] === 0 && sum(grouped) > 0) {
    throw settingError(
      [...path, 'referenceAge'],
      `no fish of age ${referenceAge} is in the samples of ${label}; choose an age that is well caught`,
    );
  }
  // The likelihood of an age that is never seen is highest at a selectivity of 0.
  const base = grouped.map((count) => Number(count > 0));
  if (inRange.some((selectable, age) => selectable > base[age]))
    notices.push('Ages that a fleet or survey never sampled in a block are not selected in that block.');
  return {
    name,
    base,
    freeAs: base.map((selected, age) => (selected && groupOf(age) !== reference ? groupOf(age) : FIXED)),
    hasChosenScale: referenceAge === undefined,
  };
}

/**
 * The first and last of the oldest ages, over which samples dwindle as mortality alone would have them.
 * They run on to `last`, unless they stop at an age that is still common, which shows the gear's own limit.
 */
function thinTail(counts: readonly number[], last: number, oldestCommon: number): [number, number] {
  const oldestSeen = counts.findLastIndex((count) => count > 0);
  const end = oldestSeen > oldestCommon ? last : Math.min(last, oldestSeen);
  const [commonest, enough] = [maxIndex(counts), Math.min(TAIL.count, TAIL.share * sum(counts))];
  let [start, total] = [end, counts[end]];
  while (total < enough && start > commonest + 1) total += counts[--start];
  while (start < end && counts[start] > STEEP_SHARE * total) total -= counts[start++];
  return [total > 0 ? start : end, end];
}

/** Ascending whole numbers as "1 to 3, 7". */
export function describeRuns(values: readonly number[]): string {
  const starts = values.filter((value, i) => values[i - 1] !== value - 1);
  const ends = values.filter((value, i) => values[i + 1] !== value + 1);
  return starts.map((start, i) => (start === ends[i] ? `${start}` : `${start} to ${ends[i]}`)).join(', ');
}
