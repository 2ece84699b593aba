import { quote, quoted } from '../../settings/short-text.js';
import { classKind } from '../cells.js';
import {
  columnError,
  filledCells,
  findColumn,
  headerError,
  headerKey,
  holdsRemarks,
  misspeltFrom,
  nameSource,
  OCCASION_COLUMNS,
  otherColumns,
  requireColumn,
} from '../columns.js';
import { looksNumeric } from '../files/notation.js';
import { choosing } from '../ledger.js';
import type { Reading, TableForm, ValueColumn } from '../table-form.js';
import { landingsColumn } from './landings-column.js';
import { wideLayout } from './wide-layout.js';

/** Decides whether a table is long or wide, and so which columns hold its values. */
export function tableLayout(reading: Reading): ValueColumn[] {
  const { table, form } = reading;
  const name = findColumn(table, form.name.column, ...(form.synonyms?.name ?? []));
  const value = findColumn(table, form.value);
  if (form.long) {
    for (const header of form.long.required) requireColumn(table, header);
    return longLayout(reading, name, requireColumn(table, form.value));
  }
  if (form.classes) {
    const long = value !== undefined || findColumn(table, form.classes.column) !== undefined;
    return long
      ? longLayout(reading, name, requireColumn(table, form.value))
      : classLayout(reading, form.classes, name);
  }
  if (value !== undefined) return longLayout(reading, name, value);
  return name === undefined ? wideLayout(reading) : layoutBySynonyms(reading, name);
}

/** A table with a name column is long, even when its values have another header. */
function layoutBySynonyms(reading: Reading, name: number): ValueColumn[] {
  const { table, form } = reading;
  const synonyms = form.synonyms?.value ?? [];
  const candidates = otherColumns(table, [name, findColumn(table, 'cv'), findColumn(table, 'unit')]);
  const values = candidates.filter((column) => synonyms.includes(headerKey(table, column)));
  const numeric = filledCells(table, name).some(looksNumeric);
  if (values.length === 1 && !numeric) return longLayout(reading, name, values[0]);
  const landings = landingsColumn(reading);
  if (landings !== undefined) return longLayout(reading, name, landings);
  // In `year,index` the one column can only hold the values.
  if (candidates.length === 0 && synonyms.includes(headerKey(table, name))) {
    return longLayout(reading, undefined, name);
  }
  throw headerError(
    table,
    `a table with the column ${quote(table.header[name])} is in the long form, so expected a column ` +
      `"${form.value}"; found ${quoted(table.header)}.`,
  );
}

function longLayout(reading: Reading, name: number | undefined, value: number): ValueColumn[] {
  const { table, form, ledger } = reading;
  const classColumn = form.classes && requireColumn(table, form.classes.column);
  const cv = form.takesCv ? findColumn(table, 'cv', `${headerKey(table, value)}_cv`) : undefined;
  const unit = form.units && findColumn(table, 'unit');
  const listed = (form.long?.columns ?? []).map((header) => findColumn(table, header));
  const unknown = otherColumns(table, [name, value, classColumn, cv, unit, ...listed]);
  const labels = unknown.filter((column) => labelsEveryRow(reading, column));
  const names = name ?? labels.find((column) => ledger.choiceOf(table.header[column]) === 'use');
  for (const column of unknown.filter((other) => other !== names)) {
    refuseMisspelt(reading, column);
    if (names === undefined && labels.includes(column)) throw likelyNamesError(reading, column);
  }
  return [{ value, name: nameSource(reading, names), class: classColumn, cv, unit }];
}

function refuseMisspelt({ table, form }: Reading, column: number): void {
  const known = [
    ...OCCASION_COLUMNS,
    form.name.column,
    form.value,
    ...(form.units ? ['unit'] : []),
    ...(form.long?.columns ?? []),
  ];
  const meant = misspeltFrom(headerKey(table, column), known);
  if (meant === undefined) return;
  throw columnError(
    table,
    column,
    `unknown column, close to "${meant}". Rename it, or add ${choosing(table.header[column], 'ignore')}.`,
  );
}

function labelsEveryRow({ table }: Reading, column: number): boolean {
  if (headerKey(table, column) === '' || holdsRemarks(table, column)) return false;
  const cells = filledCells(table, column);
  return cells.length === table.rows.length && new Set(cells).size > 1 && !cells.every(looksNumeric);
}

/** Ignoring a column of names would splice separate series into one. */
function likelyNamesError({ table, form }: Reading, column: number): Error {
  return columnError(
    table,
    column,
    `unknown column that may name ${form.name.plural}. Rename it "${form.name.column}" if so, or add ${choosing(table.header[column], 'ignore')}.`,
  );
}

/** A column per age or length. Any other column is refused, since it could be a class. */
function classLayout(
  reading: Reading,
  classes: NonNullable<TableForm['classes']>,
  name: number | undefined,
): ValueColumn[] {
  const { table, form } = reading;
  const expected = `expected the columns "${classes.column}" and "${form.value}", or a column per ${classes.column}`;
  const others = otherColumns(table, [name]);
  const ignored = others.filter(
    (column) => /^(total|sum)$/.test(headerKey(table, column)) || holdsRemarks(table, column),
  );
  const values = others.filter((column) => !ignored.includes(column));
  if (values.length === 0) throw headerError(table, `${expected}.`);
  const stray = values.find((column) => classKind(classes).parse(table.header[column]) === undefined);
  if (stray !== undefined) {
    const advice = `If it is neither, add ${choosing(table.header[stray], 'ignore')}.`;
    throw columnError(table, stray, `${expected} headed like 10 or 10+. ${advice}`);
  }
  const names = nameSource(reading, name);
  return values.map((value) => ({ value, name: names, class: value }));
}
