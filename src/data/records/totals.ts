// Rows and columns that are summed as fleets or zones, but hold the sum of others, or another quantity.
import { extent, group, rollup, sum } from 'd3-array';
import { quote } from '../../settings/short-text.js';
import { namesOtherQuantity, TOTALS, wholeBesidePart, wordsOf } from '../layouts/header-words.js';
import type { Entry, Reading } from '../table-form.js';
import { hasOwnColumn, seriesError } from './series-error.js';
import { refuseVersions } from './versions.js';

const BARE_TOTAL = /^(all|sum|(grand )?totals?)$/i;
const ALSO_TOTALS = new Set(['all', 'combined', 'both', 'pooled', 'aggregate', 'aggregated', 'catch']);
/** A published total is rounded, and so are its parts. */
const TOLERANCE = 0.005;
const MOST_ROUNDING = 0.03;
/** One of many totals may have been revised or mistyped. */
const LEAST_AGREEING = 0.8;
const FEWEST_SUMS = 3;
const SHARE_DRIFT = 0.05;
/** Among many subsets, one may agree by chance on a few occasions. */
const FEWEST_FOR_SUBSETS = 6;
const SAMPLED_OCCASIONS = 20;
const MOST_FOR_SUBSETS = 12;

type Part = 'name' | 'zone';
/** Amounts by occasion. */
type Series = ReadonlyMap<string, number>;

/** For catch and effort, which are summed over fleets and zones. */
export function refuseTotals(reading: Reading, entries: readonly Entry[]): void {
  const { form, ledger } = reading;
  for (const part of ['name', 'zone'] as const) {
    refuseBareTotals(reading, entries, part);
    refuseSums(reading, entries, part);
  }
  const firsts = rollup(
    entries,
    ([first]) => first,
    ({ name }) => name,
  );
  const [whole, part] = wholeBesidePart([...firsts.keys()]) ?? [];
  for (const [name, entry] of firsts) {
    const doubt =
      name === whole
        ? `looks like a total that includes ${quote(part ?? '')}`
        : firsts.size > 1 &&
          namesOtherQuantity(name, true) &&
          `looks like another quantity than ${form.value}`;
    if (!doubt || ledger.choiceOf(name) === 'use') continue;
    // A study may call its fleets what it likes, and its data must stay readable.
    if (!ledger.isSimulated) throw seriesError(reading, entry, 'name', doubt);
    reading.notices.push(`${reading.table.file}: ${quote(name)} is taken as a fleet, though it ${doubt}.`);
  }
}

function refuseBareTotals(reading: Reading, entries: readonly Entry[], part: Part): void {
  const isTotal = (entry: Entry): boolean =>
    BARE_TOTAL.test(entry[part] ?? '') && reading.ledger.choiceOf(entry[part]) !== 'use';
  for (const ofYear of group(entries, ({ year }) => year).values()) {
    const total = ofYear.find(isTotal);
    const other =
      total &&
      ofYear.find((entry) => entry[part] !== total[part] && (part === 'name' || entry.name === total.name));
    if (total && other)
      throw seriesError(reading, total, part, `looks like a total that includes line ${other.line}`);
  }
}

/** Refuses a fleet or zone whose amounts are those of others together, whatever its name. */
export function refuseSums(reading: Reading, entries: readonly Entry[], part: Part): void {
  refuseSumsAmong(reading, entries, part);
  // One zone may have a total of its own fleets, and one fleet a total of its own zones.
  const blocks = group(entries, (entry) => entry[part === 'name' ? 'zone' : 'name']);
  if (blocks.size > 1) for (const block of blocks.values()) refuseSumsAmong(reading, block, part);
}

function refuseSumsAmong(reading: Reading, entries: readonly Entry[], part: Part): void {
  const { table, form, ledger } = reading;
  const isSampled = form.classes !== undefined;
  if (isSampled && ledger.isSimulated) return;
  const byName = group(entries, (entry) => entry[part]);
  byName.delete(undefined);
  if (byName.size < (isSampled ? 3 : 2)) return;
  const isMonthly = entries.every(({ month }) => month !== undefined);
  const seriesOf = (own: readonly Entry[]): Series =>
    rollup(
      own.filter(({ value }) => value),
      (rows) => sum(rows, ({ value, unit }) => (value ?? 0) / (unit === 'kg' ? 1000 : 1)),
      (entry) => `${entry.year} ${isMonthly ? entry.month : ''} ${entry.class}`,
    );
  const all = [...byName].map(([name = '', own]) => ({ name, first: own[0], series: seriesOf(own) }));
  const everyone = together(all.map(({ series }) => series));
  const areFixedShares = all.every(({ series }) => keepsShare(series, everyone));
  const suspects = all.filter(({ name }) =>
    wordsOf(name).some((word) => TOTALS.has(word) || ALSO_TOTALS.has(word)),
  );
  for (const own of all) {
    const { name, first, series } = own;
    const isSuspect = suspects.includes(own) && !isSampled;
    // A study may well share its catch as 50, 30 and 20%.
    if (ledger.choiceOf(name) === 'use' || (ledger.isSimulated && areFixedShares && !isSuspect)) continue;
    const others = (occasion: string): Sum => {
      const { amount, parts } = everyone.get(occasion) ?? NOTHING;
      return { amount: amount - (series.get(occasion) ?? 0), parts: parts - 1 };
    };
    const kind = part === 'zone' ? 'zones' : hasOwnColumn(reading, first) ? 'columns' : 'fleets';
    if (isSum(series, others, isSuspect))
      throw seriesError(reading, first, part, `is the sum of the other ${kind}, so looks like a total`);
    if (isSampled || ledger.isSimulated) continue;
    // A total may include fleets that are not listed.
    const isOnlyTotal =
      isSuspect && suspects.length === 1 && !/other|rest|catch$/i.test(name.replace(/total catch$/i, ''));
    const rest = all.filter((other) => other !== own).map((other) => other.series);
    const isWhole = isOnlyTotal && isAtLeast(series, others);
    if (!isWhole && !isSubtotal(series, rest)) continue;
    const doubt = `looks like a total that includes other ${kind}`;
    if (isSuspect || !areFixedShares) throw seriesError(reading, first, part, doubt);
    reading.notices.push(`${table.file}: ${quote(name)} is added to the rest, though it ${doubt}.`);
  }
  if (form.value === 'catch' && !ledger.isSimulated)
    refuseVersions(reading, all, part, (occasion) => (everyone.get(occasion) ?? NOTHING).amount);
}

interface Sum {
  readonly amount: number;
  readonly parts: number;
}
const NOTHING: Sum = { amount: 0, parts: 0 };

function together(all: readonly Series[]): Map<string, Sum> {
  const sums = new Map<string, Sum>();
  for (const series of all) {
    for (const [occasion, value] of series) {
      const { amount, parts } = sums.get(occasion) ?? NOTHING;
      sums.set(occasion, { amount: amount + value, parts: parts + 1 });
    }
  }
  return sums;
}

function keepsShare(series: Series, whole: ReadonlyMap<string, Sum>): boolean {
  const [least = 0, most = 0] = extent(
    series,
    ([occasion, value]) => value / (whole.get(occasion) ?? NOTHING).amount,
  );
  return most <= least * (1 + SHARE_DRIFT);
}

/** Occasions without any parts do not count, since early years often have only a total. */
function isSum(series: Series, sumAt: (occasion: string) => Sum, isSuspect: boolean): boolean {
  let [compared, agreeing, ofSeveral] = [0, 0, 0];
  for (const [occasion, value] of series) {
    const { amount, parts } = sumAt(occasion);
    if (parts === 0) continue;
    compared++;
    if (Math.abs(amount - value) > allowance(value, parts)) continue;
    agreeing++;
    if (parts > 1) ofSeveral++;
  }
  if (agreeing < LEAST_AGREEING * compared) return false;
  return isSuspect ? agreeing > 0 : agreeing >= FEWEST_SUMS && ofSeveral > 0;
}

function isAtLeast(series: Series, sumAt: (occasion: string) => Sum): boolean {
  const shared = [...series].filter(([occasion]) => sumAt(occasion).parts > 0);
  return (
    shared.length > 0 &&
    shared.every(([occasion, value]) => value * (1 + TOLERANCE) >= sumAt(occasion).amount)
  );
}

/** Whether its latest amounts are those of some of the others together, and not of one alone. */
function isSubtotal(series: Series, others: readonly Series[]): boolean {
  const sample: Series = new Map([...series].slice(-SAMPLED_OCCASIONS));
  if (sample.size < FEWEST_FOR_SUBSETS) return false;
  const amounts = [...sample];
  const mostly = (holds: (pair: [string, number], at: number) => boolean): boolean =>
    amounts.filter(holds).length >= LEAST_AGREEING * amounts.length;
  const smaller = others
    .filter((other) =>
      mostly(([occasion, value]) => (other.get(occasion) ?? 0) < value * (1 - 2 * TOLERANCE)),
    )
    .map((other) => amounts.map(([occasion]) => other.get(occasion) ?? 0));
  if (smaller.length > MOST_FOR_SUBSETS) return false;
  const completes = (totals: readonly number[], parts: number, next: number): boolean =>
    mostly(([, value], at) => totals[at] - value <= allowance(value, parts)) &&
    ((parts > 1 && mostly(([, value], at) => Math.abs(totals[at] - value) <= allowance(value, parts))) ||
      smaller.some(
        (own, position) =>
          position >= next &&
          completes(
            totals.map((total, at) => total + own[at]),
            parts + 1,
            position + 1,
          ),
      ));
  return completes(
    amounts.map(() => 0),
    0,
    0,
  );
}

/** How far a published total may be from the sum of its parts. */
function allowance(total: number, parts: number): number {
  const rounding = Number.isInteger(total) ? Math.min(parts / 2, MOST_ROUNDING * total) : 0;
  return Math.max(TOLERANCE * total, rounding);
}
