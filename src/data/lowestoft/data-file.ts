import { range } from 'd3-array';
import { AGE, oneOf } from '../cells.js';
import { type Line, lineError, observationAt, wordAt } from '../files/number-lines.js';
import type { ReadingSettings } from '../reading-settings.js';
import {
  type LowestoftText,
  openLowestoft,
  readYears,
  refuseYearColumn,
  spanOf,
  valueCount,
} from './lowestoft-text.js';

/** One quantity by year and age. */
export interface AgeMatrix {
  readonly file: string;
  readonly title: string;
  readonly years: readonly number[];
  readonly ages: readonly number[];
  /** Whether the file gives a value for each age, rather than one for all. */
  readonly isByAge: boolean;
  /** By year and age. Null is missing. */
  readonly values: readonly (readonly (number | null)[])[];
  /** The first row beyond the last year, if there is one. */
  readonly surplus?: Line;
}

export function readDataFile(file: string, settings: ReadingSettings, notices: string[]): AgeMatrix {
  const text = openLowestoft(file, settings);
  const { title, reader } = text;
  const years = readYears(reader);
  const ages = spanOf(reader.next('the first and last age'), 'age', AGE);
  const layout = wordAt(reader.next('the layout code'), 0, oneOf(['1', '2', '3', '5']), 'the layout code');
  const isByAge = layout === '1' || layout === '2';
  const isByYear = layout === '1' || layout === '5';
  // The years of layout 5 may share a line.
  const first = reader.peek();
  const isAcross = layout === '5' && first !== undefined && valueCount(first) === years.length;
  const rows = isAcross
    ? readRows(text, years.slice(0, 1), years.length, notices)[0].map((value) => [value])
    : readRows(text, isByYear ? years : years.slice(0, 1), isByAge ? ages.length : 1, notices);
  const rest = reader.peek();
  const surplus = rest && valueCount(rest) > 0 ? rest : undefined;
  if (surplus && !isByYear)
    throw lineError(surplus, `more values follow, but layout ${layout} has one row for all years.`);
  const values = years.map((_, year) => ages.map((_, age) => rows[isByYear ? year : 0][isByAge ? age : 0]));
  return { file, title, years, ages, isByAge, values, surplus };
}

/** A row may run over several lines. It may have surplus values only if every row has as many. */
function readRows(
  { reader, isCode }: LowestoftText,
  years: readonly number[],
  width: number,
  notices: string[],
): (number | null)[][] {
  const starts: Line[] = [];
  const rows = years.map((year) => {
    const role = `${width} ${width === 1 ? 'value' : 'values'} for ${year}`;
    const start = reader.next(role);
    starts.push(start);
    const row: (number | null)[] = [];
    for (let line = start; ; line = reader.next(role)) {
      const count = Math.max(1, valueCount(line));
      if (line !== start && row.length + count > width)
        throw lineError(start, `expected ${role}, got ${row.length}.`);
      for (const position of range(count)) row.push(observationAt(line, position, 'a value', isCode));
      if (row.length >= width) return row;
    }
  });
  refuseYearColumn(starts, years, width);
  const long = rows.findIndex((row) => row.length > width);
  if (long < 0) return rows;
  if (width === 1 || rows.some((row) => row.length !== rows[long].length))
    throw lineError(starts[long], `expected ${width} for ${years[long]}, got ${rows[long].length} values.`);
  notices.push(`${reader.file}: ignored the values beyond the ${width} ages of its header.`);
  return rows;
}
