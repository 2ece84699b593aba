import { mean, min, pairs, sum } from 'd3-array';
import { z } from 'zod';
import type { DataOutline, DataSet, IndexRecord } from '../../data/data-set.js';
import { yearlyIndices } from '../../estimators/yearly-indices.js';
import { settingError } from '../../settings/input-error.js';
import { suggest } from '../../settings/suggest.js';
import { NoNewData } from '../new-data.js';
import type { Advice, Situation } from '../rule.js';

export const indexField = z.string().optional().describe('The index to follow. Needed if there are several.');

export interface IndexPoint {
  readonly year: number;
  readonly value: number;
}

export function checkIndex({ index }: { readonly index?: string }, { indices }: DataOutline): void {
  const names = indices.map(({ name }) => name);
  const chosen =
    index === undefined && indices.length === 1 ? indices[0] : indices.find(({ name }) => name === index);
  if (!chosen)
    throw settingError(
      ['index'],
      `${index === undefined ? 'missing' : 'no such index'}. ${suggest(index ?? '', names)}`,
    );
  if (chosen.byZone)
    throw settingError(['index'], `"${chosen.name}" is by zone; a rule needs a pooled index`);
}

function recordsOf({ index: records = [] }: DataSet, index: string | undefined): IndexRecord[] {
  return records.filter((record) => index === undefined || record.index === index);
}

/** By year, with any months averaged. */
export function indexSeries(data: DataSet, index: string | undefined): IndexPoint[] {
  const series = yearlyIndices(recordsOf(data, index), { indexSd: 'estimate' }, [-Infinity, Infinity], []).at(
    0,
  );
  return series ? series.years.map((year, position) => ({ year, value: series.values[position] })) : [];
}

/**
 * The last `count` values, for a rule that moves the last advice by them. It throws unless one is new, or if they
 * reach back over more gaps than values. Gaps are counted at the index's closest spacing, up to the present.
 */
export function recentValues(situation: Situation, index: string | undefined, count: number): IndexPoint[] {
  const { data, evidence, lastYearOf, notices } = situation;
  const series = indexSeries(data, index);
  if (series.length < count) throw new Error(`the index has fewer than ${count} values`);
  const points = series.slice(-count);
  if (evidence.weigh({ index: recordsOf(data, index) }).fresh.length === 0)
    throw new NoNewData(
      `the index has no value after that of ${points[count - 1].year}, which has been acted on`,
    );
  const spacing = min(pairs(series), ([earlier, later]) => later.year - earlier.year) ?? 1;
  const missing = Math.floor((lastYearOf('index') - points[0].year) / spacing) + 1 - count;
  if (missing > count)
    throw new Error(
      `the index's last ${count} values reach back to ${points[0].year}, over a gap of ${missing} more`,
    );
  if (missing > 1) notices.add('The index had gaps, so the rule took older values for recent ones.');
  return points;
}

export function meanValue(points: readonly IndexPoint[]): number {
  return sum(points, ({ value }) => value) / points.length;
}

/** The least-squares slope of the log index, per year. */
export function logSlope(points: readonly IndexPoint[]): number {
  const middle = mean(points, ({ year }) => year) ?? NaN;
  return (
    sum(points, ({ year, value }) => (year - middle) * Math.log(value)) /
    sum(points, ({ year }) => (year - middle) ** 2)
  );
}

/** The mean of the later values over the mean of the first `earlier`. */
export function indexRatio(points: readonly IndexPoint[], earlier: number): number {
  return meanValue(points.slice(earlier)) / meanValue(points.slice(0, earlier));
}

/** The last advice times a factor. */
export function movedBy(factor: number, { lastAdvice, notices }: Situation): Advice {
  if (lastAdvice === 0)
    notices.add('The rule multiplies the last advice, which was zero, so the fishery stays shut.');
  return { catch: lastAdvice * Math.max(0, factor) };
}
