import { range } from 'd3-array';
import { AGE, oneOf } from '../cells.js';
import { type Line, lineError, observationAt, wordAt } from '../files/number-lines.js';
import { describeLines, type Ledger } from '../ledger.js';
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

export function valueIn({ years, ages, values }: AgeMatrix, year: number, age: number): number | null {
  return values[year - years[0]]?.[age - ages[0]] ?? null;
}

export function readDataFile(file: string, ledger: Ledger): AgeMatrix {
  const text = openLowestoft(file, ledger);
  const { title, reader, isCode } = text;
  const years = readYears(reader);
  const ages = spanOf(reader.next('the first and last age'), 'age', AGE);
  const layout = wordAt(reader.next('the layout code'), 0, oneOf(['1', '2', '3', '5']), 'the layout code');
  const isByAge = layout === '1' || layout === '2';
  const isByYear = layout === '1' || layout === '5';
  // The years of layout 5 may share a line.
  const first = reader.peek();
  const isAcross = layout === '5' && first !== undefined && valueCount(first, isCode) === years.length;
  const rows = isAcross
    ? readRows(text, years.slice(0, 1), years.length, ledger)[0].map((value) => [value])
    : readRows(text, isByYear ? years : years.slice(0, 1), isByAge ? ages.length : 1, ledger);
  const rest = reader.rest();
  const surplus = rest.slice(0, 1).find((line) => valueCount(line, isCode) > 0);
  if (rest.length > 0 && !surplus) ledger.leaveOut(file, describeLines(rest.map(({ line }) => line)));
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
  ledger: Ledger,
): (number | null)[][] {
  const starts: Line[] = [];
  const rows = years.map((year) => {
    const role = `${width} ${width === 1 ? 'value' : 'values'} for ${year}`;
    const start = reader.next(role);
    starts.push(start);
    const row: (number | null)[] = [];
    for (let line = start; ; line = reader.next(role)) {
      const given = valueCount(line, isCode);
      // A mistyped value is refused as such, rather than taken for a remark.
      const isMistyped = row.length + given < width && /^[+-]?\.?\d/.test(line.words.at(given) ?? '');
      const count = Math.max(1, given + Number(isMistyped));
      if (line !== start && row.length + count > width)
        throw lineError(start, `expected ${role}, got ${row.length}.`);
      for (const position of range(count)) row.push(observationAt(line, position, 'a value', isCode));
      if (row.length >= width) return row;
    }
  });
  refuseYearColumn(starts, years, width, isCode);
  const long = rows.findIndex((row) => row.length > width);
  if (long < 0) return rows;
  if (width === 1 || rows.some((row) => row.length !== rows[long].length))
    throw lineError(starts[long], `expected ${width} for ${years[long]}, got ${rows[long].length} values.`);
  ledger.leaveOut(reader.file, `the values beyond the ${width} ages of its header`);
  return rows;
}
