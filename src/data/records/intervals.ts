// The confidence limits of a series, told by their numbers.
import { deviation, group, median, sort } from 'd3-array';
import { quote } from '../../settings/short-text.js';
import { namesInterval, wordsOf } from '../layouts/header-words.js';
import type { Entry, Reading } from '../table-form.js';
import { seriesError } from './series-error.js';

const FEWEST_VALUES = 5;
const MOST_VALUES = 40;
const CLOSEST = 4;
/** Upper over lower limit: a lognormal 95% interval is this wide at a cv of about 1. */
const WIDEST = 25;
/** The sd of the log of the middle over the centre of its limits. Indices with errors of their own scatter more. */
const LARGEST_SCATTER = 0.025;

interface Series {
  readonly first: Entry;
  readonly values: readonly number[];
}

/** Refuses two indices between which a third always lies, at their centre on the plain or the log scale. */
export function refuseIntervals(reading: Reading, observed: readonly (Entry & { value: number })[]): void {
  const byName = group(observed, ({ name }) => name);
  if (byName.size < 3) return;
  // A study's indices may have no error, and differ only in q.
  if (reading.ledger.isSimulated) return;
  refuseNamedLimits(
    reading,
    [...byName.values()].map(([first]) => first),
  );
  // Limits have a value just where their index has one.
  const occasionsOf = (own: readonly Entry[]): string =>
    own.map((e) => `${e.year} ${e.month} ${e.zone}`).join();
  for (const alike of group(byName.values(), occasionsOf).values()) {
    if (alike[0].length < FEWEST_VALUES) continue;
    const all = alike.map((own) => ({
      first: own[0],
      values: own.slice(-MOST_VALUES).map(({ value }) => value),
    }));
    for (const middle of all) {
      const limits = limitsOf(middle, all)?.filter(
        ({ first }) => reading.ledger.choiceOf(first.name) !== 'use',
      );
      if (limits?.length !== 2) continue;
      const [lower, upper] = limits.map(({ first }) => first);
      const doubt = `and ${quote(upper.name)} look like the limits of an interval around ${quote(middle.first.name)}`;
      throw seriesError(reading, lower, 'name', `${doubt}, so both would need leaving out`);
    }
  }
}

/** In the long form, where no header has given them away: cpue_lo and cpue_hi beside cpue. */
function refuseNamedLimits(reading: Reading, firsts: readonly Entry[]): void {
  const words = firsts.map(({ name }) => wordsOf(name));
  const stems = new Set(words.map((own) => own.join()));
  const limit = firsts.find(
    ({ name }, at) =>
      reading.ledger.choiceOf(name) !== 'use' &&
      words[at].some((_, end) => end > 0 && stems.has(words[at].slice(0, end).join())) &&
      namesInterval(name, words),
  );
  if (limit) throw seriesError(reading, limit, 'name', 'looks like one end of an interval');
}

function limitsOf({ values }: Series, all: readonly Series[]): Series[] | undefined {
  const scatterOf = (centre: (at: number) => number): number =>
    deviation(values, (value, at) => Math.log(centre(at) / value)) ?? NaN;
  const closest = (side: number): Series[] =>
    sort(
      all.filter((other) => other.values.every((value, at) => side * (value - values[at]) > 0)),
      (other) => scatterOf((at) => other.values[at]),
    ).slice(0, CLOSEST);
  const above = closest(1);
  for (const lower of closest(-1)) {
    const low = lower.values;
    const upper = above.find(({ values: high }) => {
      if ((median(high, (value, at) => value / low[at]) ?? NaN) > WIDEST) return false;
      const centres = [
        (at: number) => (low[at] + high[at]) / 2,
        (at: number) => Math.sqrt(low[at] * high[at]),
      ];
      return centres.some((centre) => scatterOf(centre) < LARGEST_SCATTER);
    });
    if (upper) return [lower, upper];
  }
  return undefined;
}
