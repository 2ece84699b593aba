import type { InputError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import { cellError } from '../cells.js';
import { columnError } from '../columns.js';
import { eitherChoice } from '../ledger.js';
import type { Entry, Reading } from '../table-form.js';

/** Refuses the fleet, index or zone of an entry, at its header if it has a column to itself. */
export function seriesError(
  { table, form }: Reading,
  entry: Entry,
  part: 'name' | 'zone',
  doubt: string,
): InputError {
  const name = entry[part] ?? '';
  if (part === 'name' && table.header[entry.column].trim() === name)
    return columnError(table, entry.column, `${doubt}. ${eitherChoice(name)}`);
  const label = part === 'name' ? form.name.column : part;
  return cellError(table, entry, `${label} ${quote(name)} ${doubt}. ${eitherChoice(name)}`);
}
