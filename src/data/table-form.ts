import type { Occasion } from './data-set.js';
import type { Ledger } from './ledger.js';
import type { Details } from './records/details.js';
import { compareRecords, compareWithinOccasion } from './order.js';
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
  readonly units?: readonly string[];
  readonly takesCv?: boolean;
  /** A table with no wide form lists all its columns, in the order written, and those that every row must fill. */
  readonly long?: { readonly columns: readonly string[]; readonly required: readonly string[] };
}

/** One row of a long table. Every form of every table passes through this shape. */
export interface Datum extends Occasion, Details {
  readonly name: string;
  readonly class?: number;
  /** Its class is written like `10+`. */
  readonly plusGroup?: boolean;
  readonly value: number | null;
  readonly cv?: number;
  readonly unit?: string;
}

/** A datum and the cell that held its value. */
export interface Entry extends Datum {
  readonly line: number;
  readonly column: number;
}

/** A file being read as one kind of table. */
export interface Reading {
  readonly table: TextTable;
  readonly form: TableForm;
  readonly notices: string[];
  readonly ledger: Ledger;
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
  return (
    compareRecords(first, first.name, second, second.name) ||
    (first.class ?? 0) - (second.class ?? 0) ||
    compareWithinOccasion(first, second)
  );
}

/** The fields that have a value, so that an optional one is absent rather than undefined. */
export function withoutUndefined<Fields extends object>(fields: Fields): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Fields;
}
