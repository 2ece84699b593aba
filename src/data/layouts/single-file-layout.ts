import { quote, quoted } from '../../settings/short-text.js';
import { findColumn, headerError, headerKey, nameSource, otherColumns, requireColumn } from '../columns.js';
import { checkLimit, LIMITS } from '../limits.js';
import { isStatistic } from './doubt-about-series.js';
import { landingsColumn } from './landings-column.js';
import { namesOtherScale } from './unit-words.js';
import type { Reading, ValueColumn } from '../table-form.js';
import { ownCvColumn, seriesColumns } from './wide-layout.js';

const INDEX_HEADER = /^(cpue|index($|[^a-z]))/;
/** Asking to use one of these never makes it an index. */
const NO_INDEX = /^(catch|fleet|unit)$|(^|[_. -])cv($|[_. -])|landing|discard/;

/** The catch and index columns of one file that holds both. `unit` is the catch's and `cv` the index's. */
export function singleFileLayout(
  catches: Reading,
  indices: Reading,
): { catch: ValueColumn[]; index: ValueColumn[] } {
  const { table } = catches;
  const value = findColumn(table, 'catch') ?? landingsColumn(catches) ?? requireColumn(table, 'catch');
  const fleet = findColumn(table, 'fleet');
  const unit = findColumn(table, 'unit');
  return {
    catch: [{ value, name: nameSource(catches, fleet), cv: ownCvColumn(catches, value), unit }],
    index: indexColumns(indices, fleet),
  };
}

function indexColumns(reading: Reading, fleet: number | undefined): ValueColumn[] {
  const { table, notices, ledger } = reading;
  const isChosen = (column: number): boolean =>
    ledger.choiceOf(table.header[column]) === 'use' && !NO_INDEX.test(headerKey(table, column));
  const headed = otherColumns(table, []).filter(
    (column) => INDEX_HEADER.test(headerKey(table, column)) || isChosen(column),
  );
  checkLimit(table.file, headed.length, 'columns of indices', LIMITS.wideSeries);
  const measured = headed.filter((column) => isChosen(column) || !isStatistic(table, column));
  const plain = measured.filter((column) => isChosen(column) || !namesOtherScale(table.header[column]));
  // With no plain index beside it, a logarithm is kept, to be refused as what it is.
  const series = plain.length > 0 ? plain : measured;
  if (series.length === 0) {
    throw headerError(table, `expected a column "cpue" or "index"; found ${quoted(table.header)}.`);
  }
  if (findColumn(table, 'cpue') !== undefined && findColumn(table, 'index') !== undefined) {
    throw headerError(
      table,
      'expected "cpue" or "index", not both. Head several indices like cpue_1 and cpue_2.',
    );
  }
  const [value] = series;
  if (series.length > 1 || !['cpue', 'index'].includes(headerKey(table, value)))
    return seriesColumns(reading, series);
  const name = nameSource(reading, fleet);
  if (name === fleet)
    notices.push(`${table.file}: took each fleet's ${quote(table.header[value])} as its own index.`);
  return [{ value, name, cv: findColumn(table, 'cv') ?? ownCvColumn(reading, value) }];
}
