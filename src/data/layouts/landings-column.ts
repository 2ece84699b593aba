import { quote } from '../../settings/short-text.js';
import { columnError, headerKey, otherColumns } from '../columns.js';
import { choosing } from '../ledger.js';
import type { Reading } from '../table-form.js';
import { isStatistic } from './doubt-about-series.js';

const LANDINGS = /^(total[_. ])?landings?( ?[([].*|[_. ]+(t|tonnes|kg|numbers)\.?)?$/;
const MORE_CATCH = /landing|landed|discard|catch(?![_. ](rate|per))/;

/** The column that stands for the catch in a table without one, if nothing else there may be catch. */
export function landingsColumn({ table, form, notices }: Reading): number | undefined {
  const columns = form.value === 'catch' ? otherColumns(table, []) : [];
  const landings = columns.find((column) => LANDINGS.test(headerKey(table, column)));
  if (landings === undefined) return undefined;
  const header = quote(table.header[landings]);
  const more = columns.find(
    (column) =>
      column !== landings && MORE_CATCH.test(headerKey(table, column)) && !isStatistic(table, column),
  );
  if (more !== undefined) {
    throw columnError(
      table,
      more,
      `may be catch beside ${header}. Give the whole in a column "catch", or add ${choosing(table.header[more], 'ignore')}.`,
    );
  }
  notices.push(`${table.file}: took ${header} as the catch, so any discards are left out of the fit.`);
  return landings;
}
