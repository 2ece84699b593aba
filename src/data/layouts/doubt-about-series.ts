import { filledCells, headerKey, misspeltFrom } from '../columns.js';
import { looksNumeric } from '../files/notation.js';
import type { TextTable } from '../read-table.js';
import type { Reading } from '../table-form.js';
import {
  headerWords,
  namesInterval,
  namesOtherQuantity,
  namesSampling,
  TOTALS,
  wordSet,
} from './header-words.js';
import { unitInName } from './unit-words.js';

/** Words that give a column away wherever they stand in its header. */
const STATISTICS = wordSet(
  'cv cvs sd sem rse stddev stderror stdev stderr sterr logse selog logsd sdlog sigma err error var variance ' +
    'ci lci uci lcl ucl lwr upr lower upper effort',
);
/** Words that do so only as the whole header. */
const OTHER_COLUMNS = wordSet(
  'n id row yr date day week quarter qtr season time timing area region sex gear age length weight ' +
    'mean average median min max low high lo hi std records samples hooks sets boats vessels days trips tac quota',
);
const UNITS = wordSet('t mt kt tons tonnes kg lb lbs number numbers');
const MONTHS = /^((jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*|q[1-4])$/;

/** Why a column of a wide table may not be a fleet or index, if there is a reason. */
export function doubtAboutSeries(
  reading: Reading,
  column: number,
  series: readonly number[],
): string | undefined {
  const { table, form } = reading;
  const key = headerKey(table, column);
  const cells = filledCells(table, column);
  const words = headerWords(table)[column];
  if (key === '') return 'has values but no header';
  if (cells.length > 0 && !cells.some((text) => /^=|^[\s+.,−-]*\d/.test(text)))
    return 'holds text, not numbers';
  if (isStatistic(table, column, form.value)) return 'looks like an error, an interval or effort';
  if (OTHER_COLUMNS.has(key) || isOtherQuantity(reading, words)) return 'looks like another quantity';
  if (namesOtherQuantity(table.header[column], form.name.column === 'fleet'))
    return 'looks like another quantity';
  if (series.length === 1) return undefined;
  // F is a fleet only beside others that go by a letter.
  if (key === 'f' && series.every((other) => other === column || headerKey(table, other).length > 1))
    return 'looks like another quantity';
  if (key === 'all' || words.some((word) => TOTALS.has(word))) return 'looks like a total';
  if (looksNumeric(key.replace(/\+$/, '')))
    return 'is headed by a number, so may be an age, a length or a month';
  if (MONTHS.test(key) && series.filter((other) => MONTHS.test(headerKey(table, other))).length > 2) {
    return 'looks like a month or quarter';
  }
  if (form.name.column === 'fleet' && repeatsInOtherUnit(table, column, series)) {
    return `names a unit that another column does not share, so may be the same ${form.value} again`;
  }
  if (column === 0 && countsRows(cells)) return 'looks like row numbers';
  // `fleet1` and `fleet2` are a family of names; a lone `catches` or `catch_t` is the long form misspelt.
  const family = series.filter((other) => headerWords(table)[other][0] === words[0]);
  if (family.length > 1) return undefined;
  const meant =
    words[0] === form.value
      ? form.value
      : misspeltFrom(key, ['month', 'zone', 'unit', form.name.column, form.value]);
  return meant === undefined ? undefined : `looks like "${meant}" misspelt`;
}

/** Whether a header describes another column's values, as `cpue_se` and `LowerCI` do. `quantity` is the table's own. */
export function isStatistic(table: TextTable, column: number, quantity?: string): boolean {
  const headers = headerWords(table);
  const words = headers[column];
  if (words.some((word) => word !== quantity && STATISTICS.has(word))) return true;
  if (quantity !== 'effort' && namesSampling(table.header[column])) return true;
  if (namesInterval(table.header[column], headers)) return true;
  const describes = (stem: readonly string[]): boolean =>
    stem.length > 0 && headers.some((other) => other.join() === stem.join());
  if (OTHER_COLUMNS.has(words[words.length - 1]) && describes(words.slice(0, -1))) return true;
  if (!words.includes('se')) return false;
  // Beside other compass points `LL_SE` is the south-east, unless there is an `LL` for it to describe.
  const compass = headers.flat().some((word) => ['ne', 'nw', 'sw'].includes(word));
  return !compass || describes(words.filter((word) => word !== 'se'));
}

/** Catches or indices in a table of something else. */
function isOtherQuantity({ form }: Reading, words: readonly string[]): boolean {
  const foreign = [
    ...(form.value === 'catch' ? [] : ['catch', 'catches', 'landings']),
    ...(form.name.column === 'index' ? [] : ['cpue', 'index']),
  ];
  return !words.includes('rate') && words.some((word) => foreign.includes(word));
}

function repeatsInOtherUnit(table: TextTable, column: number, series: readonly number[]): boolean {
  const words = headerWords(table);
  const stemOf = (position: number): string => words[position].filter((word) => !UNITS.has(word)).join();
  const unitOf = (position: number): string | undefined =>
    unitInName(table.header[position]) ?? words[position].find((word) => UNITS.has(word));
  const [stem, unit] = [stemOf(column), unitOf(column)];
  return (
    unit !== undefined && series.some((other) => stemOf(other) === stem && (unitOf(other) ?? unit) !== unit)
  );
}

function countsRows(cells: readonly string[]): boolean {
  return cells.length > 1 && cells.every((text, row) => Number(text) === Number(cells[0]) + row);
}
