// What Lowestoft data files and survey files have in common.
import { range } from 'd3-array';
import { type CellKind, YEAR } from '../cells.js';
import { decode } from '../files/decode.js';
import { type DecimalMark, plainNumber } from '../files/notation.js';
import { type Line, lineError, LineReader, linesOf, REAL, wordAt } from '../files/number-lines.js';
import type { Ledger } from '../ledger.js';
import { checkLimit, LIMITS } from '../limits.js';
import { codeMatcher } from '../missing-codes.js';
import { readBytes } from '../read-text.js';

export interface LowestoftText {
  readonly title: string;
  /** The line below the title, whose codes are too often wrong to rely on. */
  readonly codes: Line;
  /** At the line after that. */
  readonly reader: LineReader;
  readonly isGuessed: boolean;
  readonly isCode: (text: string) => boolean;
}

/** The numbers at the start of a line, and what lies between them. */
const VALUES = /^(?:[\s,;]|NA\b|[+-]?\.?\d[\d.]*(?:[ed][+-]?\d+)?)*/i;

/** Counts the file as used. */
export function openLowestoft(file: string, ledger: Ledger): LowestoftText {
  const { settings } = ledger;
  const { text, isGuessed } = decode(readBytes(file, LIMITS.dataMegabytes), file, settings.encoding);
  ledger.useFile(file);
  // A spreadsheet pads every line to the width of the widest.
  const strip = (line: string): string => line.replace(/^\s*#.*|(?<![\s,;])[\s,;]+$/, '');
  const written = linesOf(text, file, strip).filter(({ line }) => line > 1);
  // Under `point`, commas still part the values of a file in which no spaced line groups its thousands.
  const isGrouped =
    settings.decimal === 'point' &&
    written.some((line) =>
      wordsOf(line.text).some((word) => word.includes(',') && plainNumber(word, 'point')),
    );
  const mark = isGrouped || settings.decimal === 'comma' ? settings.decimal : undefined;
  const lines = written.map((line) => ({ ...line, words: wordsOf(line.text, mark), heedsDecimal: true }));
  const reader = new LineReader(file, lines);
  const codes = reader.next('a code below the title');
  wordAt(codes, 0, REAL, 'a code below the title');
  return { title: text.split('\n', 1)[0], codes, reader, isGuessed, isCode: codeMatcher(settings) };
}

/** A comma between digits parts two values, unless spaces or semicolons do that on its line. An empty cell is missing. */
function wordsOf(line: string, mark?: DecimalMark): string[] {
  const text = line.replace(/(?<=\d)[#!]/, ' $&');
  const isSpaced = mark !== undefined || /\d[\s;]+[+-]?\.?\d/.test(VALUES.exec(text)?.[0] ?? '');
  const words = text.replace(/\s+/g, ' ').split(isSpaced ? / ?; ?| ?, | / : / ?[,;] ?| /);
  return words.map((word) => (word === '' ? 'NA' : mark ? (plainNumber(word, mark) ?? word) : word));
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

/** How many values a line has. A remark starts at the first word that is no number. */
export function valueCount({ words }: Line, isCode: (text: string) => boolean): number {
  const remark = words.findIndex((word) => word !== 'NA' && REAL.parse(word) === undefined && !isCode(word));
  return remark < 0 ? words.length : remark;
}

/** Surplus columns are dropped from the right, which would shift every age if the first held the year. */
export function refuseYearColumn(
  lines: readonly Line[],
  years: readonly number[],
  width: number,
  isCode: (text: string) => boolean,
): void {
  if (lines.some((line, row) => valueCount(line, isCode) <= width || Number(line.words[0]) !== years[row]))
    return;
  throw lineError(lines[0], `the rows start with their year; expected only ${width} values in each.`);
}
