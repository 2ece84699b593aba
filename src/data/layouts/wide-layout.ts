import { quote, quoted, shortened } from '../../settings/short-text.js';
import { isNumber, NAME } from '../cells.js';
import { columnError, findColumn, headerError, headerKey, holdsRemarks, otherColumns } from '../columns.js';
import { doubtAboutSeries } from './doubt-about-series.js';
import { choosing, eitherChoice } from '../ledger.js';
import { checkLimit, LIMITS } from '../limits.js';
import type { Reading, ValueColumn } from '../table-form.js';

/** A column per fleet or index. A column that may be something else is refused. */
export function wideLayout(reading: Reading): ValueColumn[] {
  const { table, form, ledger } = reading;
  const isChosen = (column: number): boolean => ledger.choiceOf(table.header[column]) === 'use';
  const unit = form.units && findColumn(table, 'unit');
  const remarks = [...table.header.keys()].filter(
    (column) => holdsRemarks(table, column) && !isChosen(column),
  );
  const others = otherColumns(table, [unit, findColumn(table, 'cv'), ...remarks]);
  checkLimit(table.file, others.length, `columns of ${form.name.plural}`, LIMITS.wideSeries);
  const cvs = others.map((column) => ownCvColumn(reading, column));
  const series = others.filter((column) => !cvs.includes(column));
  if (series.length === 0) {
    throw headerError(table, `expected a column "${form.value}", or a column per ${form.name.column}.`);
  }
  for (const column of series) {
    const doubt = isChosen(column) ? undefined : doubtAboutSeries(reading, column, series);
    if (doubt === undefined) continue;
    throw columnError(
      table,
      column,
      `${doubt}. Without a column "${form.value}", expected only ${form.name.plural} here. ` +
        (table.header[column] === ''
          ? 'Remove it, or give it a header.'
          : eitherChoice(table.header[column])),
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
        `headed like ${quote(`${shortened(table.header[series[0]], 60)}_cv`)}. To leave it out, add ${choosing(table.header[sharedCv], 'ignore')}.`,
    );
  }
  const long = series.find((column) => table.header[column].length > LIMITS.nameLength);
  if (long !== undefined) throw columnError(table, long, `expected ${NAME.expected}.`);
  const headers = series.map((column) => table.header[column].trim());
  const taken =
    series.length === 1
      ? `column ${quoted(headers)} as the one ${form.name.column}`
      : `columns ${quoted(headers)} as ${form.name.plural}`;
  notices.push(`${table.file}: took ${taken}.`);
  return series.map((value, position) => ({
    value,
    name:
      (series.length === 1 ? headerKey(table, value) : headers[position].toLowerCase()) === form.name.unnamed
        ? form.name.unnamed
        : headers[position],
    cv: sharedCv ?? ownCvColumn(reading, value),
  }));
}

/** The column headed like `longline_cv` or `cv_longline` beside `longline`. */
export function ownCvColumn({ table }: Pick<Reading, 'table'>, column: number): number | undefined {
  const key = headerKey(table, column);
  if (key === '' || isNumber(key)) return undefined;
  // "Longline (t)" may have its cv in Longline_cv.
  const stems = new Set([key, key.replace(/ ?[([].*$/, '')]);
  const joints = ['_', '.', ' ', '-'];
  const names = [...stems].flatMap((stem) =>
    joints.flatMap((joint) => [`${stem}${joint}cv`, `cv${joint}${stem}`]),
  );
  return findColumn(table, ...names);
}
