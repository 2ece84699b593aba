import { type CellKind, measure, NAME, oneOf, optionalCell, wholeNumber } from '../cells.js';
import { findColumn } from '../columns.js';
import type { TextRow, TextTable } from '../read-table.js';

/** The further columns of the tag and otolith tables. */
export interface Details {
  readonly event?: string;
  /** Where the table's name column is not the fleet. */
  readonly fleet?: string;
  readonly length?: number;
  readonly width?: number;
  readonly monthsFollowed?: number;
}

const LENGTH = measure('a length');
const WIDTH: CellKind<number> = {
  expected: 'a width above 0',
  parse: (text) => (LENGTH.parse(text) === 0 ? undefined : LENGTH.parse(text)),
};

export const DETAIL_COLUMNS: readonly {
  readonly header: string;
  readonly field: keyof Details;
  readonly kind: CellKind<string | number>;
}[] = [
  { header: 'event', field: 'event', kind: oneOf(['release', 'return']) },
  { header: 'fleet', field: 'fleet', kind: NAME },
  { header: 'length', field: 'length', kind: LENGTH },
  { header: 'width', field: 'width', kind: WIDTH },
  { header: 'months_followed', field: 'monthsFollowed', kind: wholeNumber('a count of months', 1, 120_000) },
];

/** Reads those of the details that are among `headers`. */
export function detailReader(
  table: TextTable,
  headers: readonly string[],
  perCentimetre: ReadonlyMap<number, number>,
): (row: TextRow) => Details {
  const wanted = DETAIL_COLUMNS.filter(({ header }) => headers.includes(header));
  const columns = wanted.map(({ header }) => findColumn(table, header));
  return (row) =>
    Object.fromEntries(
      wanted.map(({ field, kind }, at) => {
        const value = optionalCell(table, row, columns[at], kind);
        return [
          field,
          typeof value === 'number' ? value / (perCentimetre.get(columns[at] ?? -1) ?? 1) : value,
        ];
      }),
    );
}
