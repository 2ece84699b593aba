import type { InputError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import { cellError } from '../cells.js';
import { columnError, findColumn } from '../columns.js';
import { eitherChoice } from '../ledger.js';
import type { Entry, Reading } from '../table-form.js';

/** Whether an entry's fleet or index has a column to itself, as in the wide form. */
export function hasOwnColumn({ table, form }: Reading, { name, column }: Entry): boolean {
  return table.header[column].trim() === name && findColumn(table, form.name.column) === undefined;
}

/** Refuses the fleet, index or zone of an entry, at its header if it has a column to itself. */
export function seriesError(
  reading: Reading,
  entry: Entry,
  part: 'name' | 'zone',
  doubt: string,
): InputError {
  const { table, form } = reading;
  const name = entry[part] ?? '';
  if (part === 'name' && hasOwnColumn(reading, entry))
    return columnError(table, entry.column, `${doubt}. ${eitherChoice(name)}`);
  const label = part === 'name' ? form.name.column : part;
  return cellError(table, entry, `${label} ${quote(name)} ${doubt}. ${eitherChoice(name)}`);
}
