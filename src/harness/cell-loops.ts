import { range } from 'd3-array';
import {
  MANAGEMENT_STATISTICS,
  type ManagementStatistic,
  type Window,
} from '../statistics/management-statistics.js';
import { sampleWidth } from '../statistics/replicate-sample.js';
import { type ColumnFile, ColumnTable } from './column-file.js';
import { DRAWN_QUANTITIES, type LoopRecord } from './loop-record.js';

/** Cells that are summarised together: one alone, or all of positive weight. */
export type Pool = readonly { readonly weight: number; readonly loops: CellLoops }[];

/** In place of a procedure's name, for the years before the closed loop. */
export const HISTORY = '';

/** The closed loops of one cell, kept on disk. Each list that it gives has a value for every replicate. */
export class CellLoops {
  readonly procedures: readonly string[];
  readonly windows: readonly Window[];
  readonly defaultWindow: Window;
  private firstYear: number | undefined;
  private readonly samples: ColumnTable;
  private readonly history: ColumnTable;
  private readonly future: ColumnTable;
  /** Where each window and statistic starts within a procedure's part of a row. */
  private readonly starts = new Map<string, number>();
  private readonly procedureWidth: number;

  constructor(file: ColumnFile, { procedures, windows, defaultWindow }: LoopRecord) {
    this.defaultWindow = defaultWindow;
    this.procedures = procedures;
    this.windows = windows;
    [this.samples, this.history, this.future] = range(3).map(() => new ColumnTable(file));
    let width = 1;
    for (const window of windows) {
      for (const statistic of MANAGEMENT_STATISTICS) {
        this.starts.set(keyOf(statistic, window), width);
        width += sampleWidth(statistic, window);
      }
    }
    this.procedureWidth = width;
  }

  /** In order of replicate. */
  add({ procedures, windows, firstYear, samples, history, future }: LoopRecord): void {
    this.firstYear ??= firstYear;
    const isAlike =
      String(procedures) === String(this.procedures) &&
      String(windows) === String(this.windows) &&
      (firstYear ?? this.firstYear) === this.firstYear;
    if (!isAlike) throw new Error('The replicates of one cell differ in their procedures or years.');
    this.samples.add(samples);
    this.history.add(history);
    this.future.add(future);
  }

  /** Frees the memory of the last rows. */
  finish(): void {
    for (const table of [this.samples, this.history, this.future]) table.flush();
  }

  /** 1 where the projection failed, and otherwise 0. */
  failed(procedure: string): Float64Array {
    return this.samples.column(this.procedures.indexOf(procedure) * this.procedureWidth);
  }

  sample(procedure: string, statistic: ManagementStatistic, window: Window, position: number): Float64Array {
    const start = this.starts.get(keyOf(statistic, window));
    if (start === undefined) throw new RangeError(`The cell has no window ${window.join(' to ')}.`);
    return this.samples.column(this.procedures.indexOf(procedure) * this.procedureWidth + start + position);
  }

  /** Of the history, or of the closed loop. None if no replicate got that far. */
  years(procedure: string): number[] {
    const first = this.firstYear ?? 0;
    const end = first + this.history.width / DRAWN_QUANTITIES.length;
    if (procedure === HISTORY) return range(first, end);
    return range(end, end + this.future.width / DRAWN_QUANTITIES.length / this.procedures.length);
  }

  /** A list for each drawn quantity. */
  yearly(procedure: string, year: number): Float64Array[] {
    const count = DRAWN_QUANTITIES.length;
    const offset = year - (this.firstYear ?? 0);
    if (procedure === HISTORY) return range(count).map((i) => this.history.column(offset * count + i));
    const place =
      (offset - this.history.width / count) * this.procedures.length + this.procedures.indexOf(procedure);
    return range(count).map((i) => this.future.column(place * count + i));
  }
}

function keyOf({ name }: ManagementStatistic, window: Window): string {
  return `${name} ${window.join()}`;
}

/** What every cell of the pool has, in the order of the first. */
export function sharedBy<Item>(pool: Pool, itemsOf: (loops: CellLoops) => readonly Item[]): Item[] {
  const others = pool.slice(1).map(({ loops }) => new Set(itemsOf(loops).map(String)));
  return itemsOf(pool[0].loops).filter((item) => others.every((items) => items.has(String(item))));
}
