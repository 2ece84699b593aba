import { mean, sum } from 'd3-array';
import { z } from 'zod';
import type { DataOutline, DataSet } from '../../data/data-set.js';
import { yearlyIndices } from '../../estimators/yearly-indices.js';
import { settingError } from '../../settings/input-error.js';
import { suggest } from '../../settings/suggest.js';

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

/** By year, with any months averaged. */
export function indexSeries({ index: records = [] }: DataSet, index: string | undefined): IndexPoint[] {
  const chosen = records.filter((record) => index === undefined || record.index === index);
  const series = yearlyIndices(chosen, { indexSd: 'estimate' }, [-Infinity, Infinity], []).at(0);
  return series ? series.years.map((year, position) => ({ year, value: series.values[position] })) : [];
}

/** The last `count` values that exist, whatever gaps lie between them. */
export function latest(series: readonly IndexPoint[], count: number): IndexPoint[] {
  if (series.length < count) throw new Error(`the index has fewer than ${count} values`);
  return series.slice(-count);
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

/** The mean of the last `recent` values over the mean of the `earlier` before them. */
export function indexRatio(series: readonly IndexPoint[], recent: number, earlier: number): number {
  const points = latest(series, recent + earlier);
  return meanValue(points.slice(earlier)) / meanValue(points.slice(0, earlier));
}
