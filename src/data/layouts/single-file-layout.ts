import { quoted } from '../../settings/short-text.js';
import {
  findColumn,
  headerError,
  headerKey,
  nameSource,
  noteIgnored,
  otherColumns,
  requireColumn,
} from '../columns.js';
import { isStatistic } from './doubt-about-series.js';
import type { Reading, ValueColumn } from '../table-form.js';
import { ownCvColumn, seriesColumns } from './wide-layout.js';

const INDEX_HEADER = /^(cpue|index($|[^a-z]))/;

/** The catch and index columns of one file that holds both. `unit` is the catch's and `cv` the index's. */
export function singleFileLayout(
  catches: Reading,
  indices: Reading,
): { catch: ValueColumn[]; index: ValueColumn[] } {
  const { table } = catches;
  const value = requireColumn(table, 'catch');
  const fleet = findColumn(table, 'fleet');
  const unit = findColumn(table, 'unit');
  const layout = {
    catch: [{ value, name: nameSource(catches, fleet), cv: ownCvColumn(catches, value), unit }],
    index: indexColumns(indices, fleet),
  };
  const taken = [...layout.catch, ...layout.index].flatMap((column) => [column.value, column.cv]);
  noteIgnored(catches, otherColumns(table, [...taken, fleet, unit]));
  return layout;
}

function indexColumns(reading: Reading, fleet: number | undefined): ValueColumn[] {
  const { table, notices } = reading;
  const series = otherColumns(table, []).filter(
    (column) => INDEX_HEADER.test(headerKey(table, column)) && !isStatistic(table, column),
  );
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
    notices.push(`${table.file}: took each fleet's "${table.header[value]}" as its own index.`);
  return [{ value, name, cv: findColumn(table, 'cv') ?? ownCvColumn(reading, value) }];
}
