import { max } from 'd3-array';
import type { DataSet, Occasion } from '../data/data-set.js';
import type { Situation } from './rule.js';

/** A rule has nothing to go on that has not already moved the advice. */
export class NoNewData extends Error {}

/** Whether these records reach a later year than they did at the last new advice. */
export function hasNew(
  { data, usedData }: Situation,
  recordsOf: (data: DataSet) => readonly Occasion[],
): boolean {
  const lastYearIn = (seen: DataSet): number => max(recordsOf(seen), ({ year }) => year) ?? -Infinity;
  return !usedData || lastYearIn(data) > lastYearIn(usedData);
}
