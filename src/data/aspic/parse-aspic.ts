import { range } from 'd3-array';
import { quote } from '../../settings/short-text.js';
import { AMOUNT, type CellKind, NAME, oneOf, wholeNumber, YEAR } from '../cells.js';
import {
  type Line,
  lineError,
  LineReader,
  linesOf,
  observationAt,
  REAL,
  wordAt,
} from '../files/number-lines.js';
import { LIMITS } from '../limits.js';

export interface AspicRow {
  readonly line: number;
  readonly year: number;
  /** Effort in a CE series, and otherwise the index. */
  readonly value: number | null;
  /** Only CE and CC series have one. */
  readonly catch?: number | null;
  /** Any further numbers, as left by a sheet that gives every series the same columns. */
  readonly surplus: readonly number[];
}

export interface AspicSeries {
  readonly title: string;
  readonly titleLine: number;
  /** In lower case, like the choices of `AspicInput`. */
  readonly type: string;
  readonly weight: number;
  readonly estimatesCatchability: boolean;
  readonly rows: readonly AspicRow[];
}

export interface AspicInput {
  readonly mode: string;
  readonly shape: string;
  readonly conditioning: string;
  readonly objective: string;
  readonly penalty: number;
  readonly initialDepletion: number;
  readonly estimates: Readonly<Record<'initialDepletion' | 'msy' | 'capacity', boolean>>;
  readonly series: readonly AspicSeries[];
  /** The lines of text after the last series. */
  readonly noteLines: readonly number[];
}

const HEADER_LINES = 22;
const TYPES = oneOf(['ce', 'cc', 'i0', 'i1', 'i2', 'b0', 'b1', 'b2']);
const FLAG = wholeNumber('a flag', 0, 1);
const WEIGHT: CellKind<number> = { ...AMOUNT, parse: (text) => AMOUNT.parse(String(REAL.parse(text))) };

export function parseAspic(text: string, file: string, isCode: (text: string) => boolean): AspicInput {
  const uncommented = (line: string): string => line.replace(/^((?:[^"#]|"[^"]*"|#(?!#))*)##.*/, '$1');
  const reader = new LineReader(file, linesOf(text, file, uncommented).map(withoutQuotes));
  const first = reader.peek();
  if (first && /^aspic-v/i.test(first.text))
    throw lineError(first, 'this is ASPIC 7 input; expected that of ASPIC 5.');
  const header = range(HEADER_LINES).map(() => reader.next(`${HEADER_LINES} lines of settings`));
  const at = (number: number): Line => header[number - 1];
  const choices = {
    mode: wordAt(at(1), 0, oneOf(['fit', 'bot', 'irf']), 'the run type'),
    shape: wordAt(at(3), 0, oneOf(['logistic', 'fox', 'gengrid', 'genfit']), 'the shape'),
    conditioning: wordAt(at(3), 1, oneOf(['yld', 'eft']), 'the conditioning'),
    objective: wordAt(at(3), 2, oneOf(['sse', 'lav']), 'the objective'),
  };
  const count = wordAt(at(12), 0, wholeNumber('a count', 1, LIMITS.wideSeries), 'the number of series');
  const isEstimated = (position: number): boolean =>
    wordAt(at(18), position, FLAG, `${3 + count} estimate flags`) === 1;
  const hasOwnLengths = at(22).words.filter((word) => REAL.parse(word) !== undefined).length >= count;
  const series = range(count).map((position): AspicSeries => {
    const years = wordAt(
      at(22),
      hasOwnLengths ? position : 0,
      wholeNumber('a count', 1, LIMITS.years),
      'the number of years',
    );
    return {
      weight: wordAt(at(13), position, WEIGHT, `the weight of series ${position + 1}`),
      estimatesCatchability: isEstimated(3 + position),
      ...readSeries(reader, position + 1, years, isCode),
    };
  });
  const noteLines = reader.rest().map(({ line }) => line);
  refuseMoreData(reader, at(12), at(22));
  return {
    ...choices,
    penalty: wordAt(at(11), 0, REAL, 'the weight of the penalty on B1 > K'),
    initialDepletion: wordAt(at(14), 0, REAL, 'B1/K'),
    estimates: { initialDepletion: isEstimated(0), msy: isEstimated(1), capacity: isEstimated(2) },
    series,
    noteLines,
  };
}

function withoutQuotes(line: Line): Line {
  return { ...line, words: line.words.map((word) => word.replace(/^(["'])(.*)\1$/, '$2')) };
}

function isRow({ text, words }: Line): boolean {
  return /^\d/.test(text) && words.length > 1 && words.every((word) => REAL.parse(word) !== undefined);
}

function readSeries(
  reader: LineReader,
  number: number,
  years: number,
  isCode: (text: string) => boolean,
): Pick<AspicSeries, 'title' | 'titleLine' | 'type' | 'rows'> {
  const titleLine = reader.next(`the title of series ${number}`);
  if (isRow(titleLine))
    throw lineError(
      titleLine,
      `expected the title of series ${number}, got data. Check the number of years.`,
    );
  const title = (/^(["'])(.*?)\1/.exec(titleLine.text)?.[2] ?? titleLine.text).trim() || `series ${number}`;
  if (NAME.parse(title) === undefined) throw lineError(titleLine, `expected ${NAME.expected}.`);
  const type = wordAt(
    reader.next(`the type of series ${quote(title)}`),
    0,
    TYPES,
    `the type of series ${quote(title)}`,
  );
  const hasCatch = type.startsWith('c');
  const width = hasCatch ? 3 : 2;
  const rows: AspicRow[] = [];
  for (let row = 1; row <= years; row++) {
    const role = `year ${row} of ${years} in series ${quote(title)}`;
    const line = reader.next(role);
    const year = wordAt(line, 0, YEAR, role);
    const due = (rows.at(-1)?.year ?? year - 1) + 1;
    if (year !== due)
      throw lineError(line, `expected the year ${due}, got ${year}. A series has one row for every year.`);
    const further = line.words.slice(width).map((word) => REAL.parse(word));
    const surplus = further
      .slice(0, [...further, undefined].indexOf(undefined))
      .filter((one) => one !== undefined);
    const value = observationAt(line, 1, type === 'ce' ? 'the effort' : 'the index', isCode);
    rows.push({
      line: line.line,
      year,
      value,
      surplus,
      ...(hasCatch && { catch: observationAt(line, 2, 'the catch', isCode) }),
    });
  }
  return { title, titleLine: titleLine.line, type, rows };
}

/** Notes may follow the last series, but data there mean that a count is wrong. */
function refuseMoreData(reader: LineReader, seriesLine: Line, yearsLine: Line): void {
  while (reader.peek()) {
    const line = reader.next('a note');
    if (!isRow(line)) continue;
    throw lineError(
      line,
      `more data follow the last series. Check the number of series on line ${seriesLine.line} and of years on line ${yearsLine.line}.`,
    );
  }
}
