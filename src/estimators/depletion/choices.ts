// What the estimator chooses from the data when the settings leave it open.
import { cumsum, greatest, least, maxIndex, mean, minIndex, range, sum } from 'd3-array';
import { MONTHS, monthAt, stepOf, timeOf, type Steps } from './calendar.js';
import type { MassIn } from './mean-mass.js';
import type { DatedCatch, MonthlyCatch } from './monthly-catch.js';
import type { MonthlyIndex } from './monthly-indices.js';
import type { CurveName } from './settings.js';

/** An index that doubles from one month to the next has met a new cohort. */
const ARRIVAL = Math.log(2);
/** An index or catch that climbs by less than this may be level but for noise. */
const CLEAR_RISE = Math.log(1.25);
/** The months at either end that hold less than this share of the catch are outside the fishery. */
const FRINGE = 0.01;
/** A chosen window is not narrowed below this many months. */
const SHORTEST_WINDOW = 3;

export function chooseFirstMonth(
  indices: readonly MonthlyIndex[],
  catches: readonly DatedCatch[],
): { month: number; reason: string } {
  const months = range(1, MONTHS + 1);
  const indexed = new Set(indices.flatMap(({ records }) => records.map(({ month }) => month)));
  const known = catches.filter(({ catch: caught }) => caught !== null);
  const active = new Set([
    ...indexed,
    ...known.filter(({ catch: caught }) => caught).map(({ month }) => month),
  ]);
  if (active.size < MONTHS) {
    const gapBefore = (month: number): number =>
      range(1, MONTHS + 1).findIndex((back) => active.has(monthAt(MONTHS - back, month)));
    const month = greatest(months, (candidate) => (active.has(candidate) ? gapBefore(candidate) : -1)) ?? 1;
    return { month, reason: 'the first after the longest break in the data' };
  }
  const rises = meanRises(indices, () => 1);
  const steepest = maxIndex(rises);
  if (known.length === 0 || rises[steepest] > ARRIVAL)
    return { month: steepest + 1, reason: 'when the index rises most' };
  const candidates = indexed.size < MONTHS ? months.filter((month) => !indexed.has(month)) : months;
  const caughtIn = (month: number): number | undefined =>
    mean(known, (record) => (record.month === month ? record.catch : undefined));
  return { month: least(candidates, caughtIn) ?? 1, reason: 'when least is caught' };
}

/**
 * The months with an index, less the fringes of the fishery. Unless the index is modelled as selective, the
 * window also waits until it is past its peak: a rise means that fish are still arriving.
 */
export function chooseWindow(
  indices: readonly MonthlyIndex[],
  catches: readonly MonthlyCatch[],
  firstMonth: number,
  massIn: MassIn,
  indexSelectivity: boolean,
): Steps {
  const indexed = indices.flatMap(({ records }) => records.map(({ month }) => stepOf(month, firstMonth)));
  let [first, last] = [Math.min(...new Set(indexed)), Math.max(...new Set(indexed))];
  const rises = meanRises(indices, massIn);
  const levels = cumsum(range(first + 1, last + 1), (step) => rises[monthAt(step, firstMonth) - 1]);
  const caught = meanByStep(catches, firstMonth, ({ reported }) => reported);
  const start = first;
  const isFringe = (part: readonly number[]): boolean => sum(part) < FRINGE * sum(caught);
  const canNarrow = (): boolean => last - first >= SHORTEST_WINDOW;
  while (canNarrow() && isFringe(caught.slice(0, first + 1))) first++;
  while (canNarrow() && isFringe(caught.slice(last))) last--;
  if (indexSelectivity) return [first, last];

  const peak = maxIndex(levels.subarray(0, last - start));
  const pastPeak = levels[peak] > CLEAR_RISE ? start + peak + 2 : first;
  while (canNarrow() && first < pastPeak) first++;
  return [first, last];
}

/** A logistic curve needs a rising limb: a catch in numbers that builds for two months or more. */
export function chooseCurve(catches: readonly MonthlyCatch[], firstMonth: number): CurveName {
  const caught = meanByStep(catches, firstMonth, ({ numbers }) => numbers);
  const [start, peak] = [caught.findIndex((numbers) => numbers > 0), maxIndex(caught)];
  return peak - start >= 2 && Math.log(caught[peak] / caught[start]) > CLEAR_RISE ? 'logistic' : 'flat';
}

/** The calendar month of a trough inside the season, where one cohort seems to give way to the next. */
export function troughInSeason(indices: readonly MonthlyIndex[], firstMonth: number): number | undefined {
  const rises = meanRises(indices, () => 1);
  const levels = cumsum(range(MONTHS), (step) => (step === 0 ? 0 : rises[monthAt(step, firstMonth) - 1]));
  const trough = minIndex(levels);
  const recovery = Math.max(...levels.subarray(trough)) - levels[trough];
  return levels[trough] < -CLEAR_RISE && recovery > ARRIVAL ? monthAt(trough, firstMonth) : undefined;
}

/** By calendar month, the mean rise of the log index since the month before. NaN where no pair shows it. */
function meanRises(indices: readonly MonthlyIndex[], massIn: MassIn): number[] {
  const rises = range(MONTHS).map((): number[] => []);
  for (const { records, inMass } of indices) {
    const logs = records.map(({ value, month }) => Math.log(inMass ? value / massIn(month) : value));
    records.forEach((record, i) => {
      if (i > 0 && timeOf(record) === timeOf(records[i - 1]) + 1)
        rises[record.month - 1].push(logs[i] - logs[i - 1]);
    });
  }
  return rises.map((values) => mean(values) ?? NaN);
}

function meanByStep(
  catches: readonly MonthlyCatch[],
  firstMonth: number,
  amount: (caught: MonthlyCatch) => number,
): number[] {
  return range(MONTHS).map(
    (step) =>
      mean(catches, (caught) => (stepOf(caught.month, firstMonth) === step ? amount(caught) : undefined)) ??
      0,
  );
}
