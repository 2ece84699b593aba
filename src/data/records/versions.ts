// Fleets or zones that repeat others in another version or as a share, told by their numbers.
import { deviation, sum } from 'd3-array';
import { quote } from '../../settings/short-text.js';
import { namesVersion } from '../layouts/header-words.js';
import type { Entry, Reading } from '../table-form.js';
import { seriesError } from './series-error.js';

/** On the log scale: how far apart two copies, and two estimates, of one catch may be. */
const [COPY, REVISION] = [0.001, 0.13];
const [FEWEST_FOR_COPY, FEWEST_FOR_REVISION] = [3, 6];
const LEAST_AGREEING = 0.8;
const SAMPLED_OCCASIONS = 60;
/** Among more series than this, two steady ones may be close by chance. */
const FEW_SERIES = 3;
/** Only the largest are compared in pairs, which bounds the work. */
const MOST_PAIRED = 40;
/** A share is rounded to a whole percentage at worst. */
const SHARE_ROUNDING = 0.0051;

export interface NamedSeries {
  readonly name: string;
  readonly first: Entry;
  /** Amounts above zero, by occasion. */
  readonly series: ReadonlyMap<string, number>;
}

/** `totalAt` is the sum of them all. */
export function refuseVersions(
  reading: Reading,
  all: readonly NamedSeries[],
  part: 'name' | 'zone',
  totalAt: (occasion: string) => number,
): void {
  const open = all.filter(({ name }) => reading.ledger.choiceOf(name) !== 'use');
  const paired = open
    .map((own) => ({ ...own, size: sum(own.series.values()) }))
    .sort((one, other) => other.size - one.size)
    .slice(0, MOST_PAIRED);
  const isFew = all.length <= FEW_SERIES;
  for (const [position, { name, first, series }] of paired.entries()) {
    const sample = [...series].slice(-SAMPLED_OCCASIONS);
    const restAt = (occasion: string): number => totalAt(occasion) - (series.get(occasion) ?? 0);
    const refusal = (doubt: string): Error => seriesError(reading, first, part, doubt);
    const twin = paired
      .slice(position + 1)
      .find(
        (other) =>
          follows(sample, (occasion) => other.series.get(occasion) ?? 0, isFew) ||
          (namesVersion(name) &&
            namesVersion(other.name) &&
            sample.some(([occasion]) => other.series.has(occasion))),
      );
    if (twin) throw refusal(`looks like the same catch as ${quote(twin.name)}, which would be counted twice`);
    if (all.length < 3) continue;
    if (follows(sample, restAt, true))
      throw refusal('is close to the sum of the others, so looks like an estimate of their total');
    const base = paired.find(
      (other) =>
        other.name !== name &&
        isShare(sample, (occasion) => (other.series.get(occasion) ?? 0) / restAt(occasion)),
    );
    if (base) throw refusal(`looks like the share of ${quote(base.name)} in the catch`);
  }
}

type Sample = readonly [occasion: string, amount: number][];

function follows(sample: Sample, amountAt: (occasion: string) => number, mayBeSteady: boolean): boolean {
  const shared = sample.filter(([occasion]) => amountAt(occasion) > 0);
  const gaps = shared.map(([occasion, amount]) => Math.log(amount / amountAt(occasion)));
  const isWithin = (gap: number): boolean =>
    gaps.filter((own) => Math.abs(own) <= gap).length >= LEAST_AGREEING * gaps.length;
  const levels = new Set(shared.map(([, amount]) => amount)).size;
  if (levels >= (mayBeSteady ? FEWEST_FOR_COPY : FEWEST_FOR_REVISION) && isWithin(COPY)) return true;
  if (levels < FEWEST_FOR_REVISION || !isWithin(REVISION)) return false;
  return (
    mayBeSteady || 2 * (deviation(gaps) ?? 0) < (deviation(shared, ([, amount]) => Math.log(amount)) ?? 0)
  );
}

/** As a fraction or in per cent. */
function isShare(sample: Sample, shareAt: (occasion: string) => number): boolean {
  return [1, 100].some((scale) => {
    const [least, most] = [Math.min, Math.max].map((end) => end(...sample.map(([, value]) => value / scale)));
    return (
      sample.length >= FEWEST_FOR_REVISION &&
      most - least > 10 * SHARE_ROUNDING &&
      sample.every(([occasion, value]) => Math.abs(value / scale - shareAt(occasion)) <= SHARE_ROUNDING)
    );
  });
}
