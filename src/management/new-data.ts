import type { DataSet, TableName } from '../data/data-set.js';
import { quote } from '../settings/short-text.js';

/** A rule has nothing to go on that has not already moved the advice. */
export class NoNewData extends Error {}

/** The last year of each index and each fleet's samples, by a name such as `index "cpue"`. */
export type LastYears = ReadonlyMap<string, number>;

/** The catch and effort come every year, whatever else has stopped. */
export const ROUTINE: readonly TableName[] = ['catch', 'effort'];

/** What one decision rests on, beside what has moved the advice before. */
export class Evidence {
  readonly lastYears = new Map<string, number>();

  constructor(private readonly used: readonly LastYears[] = []) {}

  /** Enters the series of these data, and sorts them by whether they reach a later year than before. */
  weigh(data: DataSet): Record<'fresh' | 'stale', string[]> {
    const tables = (Object.keys(data) as TableName[]).filter((table) => !ROUTINE.includes(table));
    const names = tables.flatMap((table) => {
      const bySource = new Map<string, number>();
      for (const record of data[table] ?? []) {
        const source = 'index' in record ? record.index : (record.fleet ?? 'all');
        bySource.set(source, Math.max(bySource.get(source) ?? -Infinity, record.year));
      }
      return [...bySource].map(([source, year]) => {
        const name = `${table} ${quote(source)}`;
        this.lastYears.set(name, year);
        return { name, isFresh: this.used.every((earlier) => year > (earlier.get(name) ?? -Infinity)) };
      });
    });
    const those = (wanted: boolean): string[] =>
      names.filter(({ isFresh }) => isFresh === wanted).map(({ name }) => name);
    return { fresh: those(true), stale: those(false) };
  }
}
