import { quoted } from '../../settings/short-text.js';
import { isNumber } from '../cells.js';
import {
  columnError,
  findColumn,
  headerError,
  headerKey,
  holdsRemarks,
  noteIgnored,
  otherColumns,
} from '../columns.js';
import { doubtAboutSeries } from './doubt-about-series.js';
import { checkLimit, LIMITS } from '../limits.js';
import type { Reading, ValueColumn } from '../table-form.js';

/** A column per fleet or index. A column that may be something else is refused. */
export function wideLayout(reading: Reading): ValueColumn[] {
  const { table, form } = reading;
  const unit = form.units && findColumn(table, 'unit');
  const remarks = [...table.header.keys()].filter((column) => holdsRemarks(table, column));
  noteIgnored(reading, remarks);
  const others = otherColumns(table, [unit, findColumn(table, 'cv'), ...remarks]);
  checkLimit(table.file, others.length, `columns of ${form.name.plural}`, LIMITS.wideSeries);
  const cvs = others.map((column) => ownCvColumn(reading, column));
  const series = others.filter((column) => !cvs.includes(column));
  if (series.length === 0) {
    throw headerError(table, `expected a column "${form.value}", or a column per ${form.name.column}.`);
  }
  for (const column of series) {
    const doubt = doubtAboutSeries(reading, column, series);
    if (doubt === undefined) continue;
    throw columnError(
      table,
      column,
      `${doubt}. Without a column "${form.value}", expected only ${form.name.plural} here. Remove or rename ` +
        `it, or use the long form: year, ${form.name.column}, ${form.value}.`,
    );
  }
  return seriesColumns(reading, series).map((column) => ({ ...column, unit }));
}

/** Columns named by their headers, each with its cv. */
export function seriesColumns(reading: Reading, series: readonly number[]): ValueColumn[] {
  const { table, form, notices } = reading;
  const sharedCv = findColumn(table, 'cv');
  if (sharedCv !== undefined && series.length > 1) {
    throw columnError(
      table,
      sharedCv,
      `could belong to any of ${series.length} ${form.name.plural}; expected a cv column for each, ` +
        `headed like "${table.header[series[0]]}_cv".`,
    );
  }
  const headers = series.map((column) => table.header[column].trim());
  const taken =
    series.length === 1
      ? `column ${quoted(headers)} as the one ${form.name.column}`
      : `columns ${quoted(headers)} as ${form.name.plural}`;
  notices.push(`${table.file}: took ${taken}.`);
  return series.map((value, position) => ({
    value,
    name: headerKey(table, value) === form.name.unnamed ? form.name.unnamed : headers[position],
    cv: sharedCv ?? ownCvColumn(reading, value),
  }));
}

/** The column headed like `longline_cv` or `cv_longline` beside `longline`. */
export function ownCvColumn({ table }: Pick<Reading, 'table'>, column: number): number | undefined {
  const key = headerKey(table, column);
  if (key === '' || isNumber(key)) return undefined;
  return findColumn(
    table,
    ...['_', '.', ' ', '-'].flatMap((joint) => [`${key}${joint}cv`, `cv${joint}${key}`]),
  );
}
