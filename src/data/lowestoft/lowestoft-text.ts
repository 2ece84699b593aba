// What Lowestoft data files and survey files have in common.
import { range } from 'd3-array';
import { type CellKind, YEAR } from '../cells.js';
import { decode } from '../files/decode.js';
import { type Line, lineError, LineReader, linesOf, REAL, wordAt } from '../files/number-lines.js';
import { checkLimit, LIMITS } from '../limits.js';
import { codeMatcher } from '../missing-codes.js';
import { readBytes } from '../read-text.js';
import type { ReadingSettings } from '../reading-settings.js';

export interface LowestoftText {
  readonly title: string;
  /** At the line after the title and the codes, which are too often wrong to use. */
  readonly reader: LineReader;
  readonly isGuessed: boolean;
  readonly isCode: (text: string) => boolean;
}

export function openLowestoft(file: string, settings: ReadingSettings): LowestoftText {
  const { text, isGuessed } = decode(readBytes(file, LIMITS.dataMegabytes), file, settings.encoding);
  const lines = linesOf(text, file, (line) => line.replace(/^\s*#.*/, '')).filter(({ line }) => line > 1);
  const reader = new LineReader(file, lines);
  wordAt(reader.next('a code below the title'), 0, REAL, 'a code below the title');
  return { title: text.split('\n', 1)[0], reader, isGuessed, isCode: codeMatcher(settings) };
}

/** All from the first to the last that the line gives. */
export function spanOf(line: Line, noun: string, kind: CellKind<number>): number[] {
  const [first, last] = ['first', 'last'].map((end, position) =>
    wordAt(line, position, kind, `the ${end} ${noun}`),
  );
  if (last < first) throw lineError(line, `the last ${noun}, ${last}, is before the first, ${first}.`);
  return range(first, last + 1);
}

export function readYears(reader: LineReader): number[] {
  const years = spanOf(reader.next('the first and last year'), 'year', YEAR);
  checkLimit(reader.file, years.length, 'years', LIMITS.years);
  return years;
}

/** How many values a line has before any remark. */
export function valueCount({ words }: Line): number {
  return words.findLastIndex((word) => word === 'NA' || /^[+-]?\.?\d/.test(word)) + 1;
}

/** Surplus columns are dropped from the right, which would shift every age if the first held the year. */
export function refuseYearColumn(lines: readonly Line[], years: readonly number[], width: number): void {
  if (lines.some((line, row) => valueCount(line) <= width || Number(line.words[0]) !== years[row])) return;
  throw lineError(lines[0], `the rows start with their year; expected only ${width} values in each.`);
}
