import type { Occasion } from './data-set.js';
import { compareRecords } from './order.js';
import type { TextTable } from './read-table.js';

/** The columns of a kind of table, beside year, month and zone. */
export interface TableForm {
  /** The column that names the fleet or index, and the name used without it. */
  readonly name: { readonly column: string; readonly plural: string; readonly unnamed: string };
  /** The column of ages or lengths. The wide form spreads this if there is one, and otherwise the name. */
  readonly classes?: { readonly column: string; readonly whole: boolean };
  readonly value: string;
  /** Other headers that the name and value columns may have. */
  readonly synonyms?: { readonly name: readonly string[]; readonly value: readonly string[] };
  /** A table with units also takes a cv. */
  readonly units?: readonly string[];
}

/** One row of a long table. Every form of every table passes through this shape. */
export interface Datum extends Occasion {
  readonly name: string;
  readonly class?: number;
  readonly value: number | null;
  readonly cv?: number;
  readonly unit?: string;
}

/** A datum and the cell that held its value. */
export interface Entry extends Datum {
  readonly line: number;
  readonly column: number;
  /** Its class was written like `10+`. */
  readonly plusGroup: boolean;
}

/** A file being read as one kind of table. */
export interface Reading {
  readonly table: TextTable;
  readonly form: TableForm;
  readonly notices: string[];
}

/** Where one column of values finds the rest of its datum. A number is a column's position. */
export interface ValueColumn {
  readonly value: number;
  /** A column of names, or the name itself. */
  readonly name: number | string;
  /** The value column itself when its header is the class. */
  readonly class?: number;
  readonly cv?: number;
  readonly unit?: number;
}

export function compareData(first: Datum, second: Datum): number {
  return compareRecords(first, first.name, second, second.name) || (first.class ?? 0) - (second.class ?? 0);
}

/** The fields that have a value, so that an optional one is absent rather than undefined. */
export function withoutUndefined<Fields extends object>(fields: Fields): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Fields;
}
