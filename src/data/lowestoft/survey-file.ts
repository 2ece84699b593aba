import { range, sum } from 'd3-array';
import { abridged, quote } from '../../settings/short-text.js';
import { AGE, AMOUNT, type CellKind, NAME } from '../cells.js';
import { checkCodePage } from '../files/code-page.js';
import { type Line, lineError, observationAt, REAL, wordAt } from '../files/number-lines.js';
import { choosing, type Ledger } from '../ledger.js';
import { noteLikelyCodes } from '../missing-codes.js';
import { noteUnitChange } from '../unit-change.js';
import {
  type LowestoftText,
  openLowestoft,
  readYears,
  refuseYearColumn,
  spanOf,
  valueCount,
} from './lowestoft-text.js';

export interface Survey {
  /** The line that holds its name. */
  readonly heading: Line;
  readonly years: readonly number[];
  /** Absent for an index of spawning biomass, which SAM marks with negative ages. */
  readonly ages?: readonly number[];
  /** Its start and end, as fractions of the year. */
  readonly period: readonly [number, number];
  /** Per unit of effort, by year and age. Null is missing. */
  readonly values: readonly (readonly (number | null)[])[];
}

const FRACTION: CellKind<number> = {
  expected: 'a fraction of the year, from 0 to 1',
  parse: (text) => ((AMOUNT.parse(text) ?? Infinity) <= 1 ? AMOUNT.parse(text) : undefined),
};

export function readSurveyFile(file: string, ledger: Ledger): Survey[] {
  const { notices } = ledger;
  const text = openLowestoft(file, ledger);
  const surveys: Survey[] = [];
  while (text.reader.peek()) surveys.push(readSurvey(text, ledger));
  const headings = surveys.map(({ heading }) => ({ line: heading.line, cells: [heading.text] }));
  if (text.isGuessed) checkCodePage(file, headings, notices);
  const wanted = surveys.filter(({ heading }) => ledger.choiceOf(heading.text) !== 'ignore');
  for (const { heading } of surveys.filter((survey) => !wanted.includes(survey)))
    ledger.leaveOut(file, `survey ${quote(heading.text)}`);
  noteCount(text.codes, surveys, wanted, notices);
  return wanted;
}

/** The code is 100 plus the number of surveys. FLR reads that many, and SAM reads them all. */
function noteCount(codes: Line, all: readonly Survey[], wanted: readonly Survey[], notices: string[]): void {
  const code = Number(codes.words[0]);
  const count = code % 100;
  if (code >= 200 || count === 0 || count === all.length || count === wanted.length) return;
  const extra = all.at(count)?.heading.text;
  notices.push(
    `${codes.file}, line ${codes.line}: the code ${code} counts ${count} ${count === 1 ? 'survey' : 'surveys'}, but the file holds ${all.length}. ` +
      (extra === undefined
        ? 'Check that none is lost.'
        : `All are read; to leave one out, add ${choosing(extra, 'ignore')}.`),
  );
}

function readSurvey({ reader, isCode }: LowestoftText, ledger: Ledger): Survey {
  const heading = reader.next('the name of a survey');
  if (heading.words.length > 1 && heading.words.every((word) => REAL.parse(word) !== undefined))
    throw lineError(
      heading,
      'expected the name of a survey, got numbers. Check the years of the survey above.',
    );
  if (NAME.parse(heading.text) === undefined) throw lineError(heading, `expected ${NAME.expected}.`);
  const years = readYears(reader);
  const timing = reader.next('four numbers that end with the timing');
  const period = [wordAt(timing, 2, FRACTION, 'the start'), wordAt(timing, 3, FRACTION, 'the end')] as const;
  if (period[1] < period[0]) throw lineError(timing, 'the survey ends before it starts.');
  const ageLine = reader.next('the first and last age');
  const ages = wordAt(ageLine, 0, REAL, 'the first age') < 0 ? undefined : spanOf(ageLine, 'age', AGE);
  const width = 1 + (ages?.length ?? 1);
  const lines = years.map((year) => reader.next(`the row of ${quote(heading.text)} for ${year}`));
  refuseYearColumn(lines, years, width, isCode);
  const rows = lines.map((line, row) => {
    const role = `the effort and ${width - 1} values of ${quote(heading.text)} for ${years[row]}`;
    return range(width).map((position) => observationAt(line, position, role, isCode));
  });
  const values = rows.map(([effort, ...counts]) =>
    counts.map((count) => (count === null || !effort ? null : count / effort)),
  );
  const place = `${reader.file}, survey ${quote(heading.text)}`;
  for (const column of range(width))
    noteLikelyCodes(
      place,
      rows.map((row) => ({ value: row[column] })),
      ledger,
    );
  noteUnitChange(
    place,
    years.map((year, row) => ({ year, value: sum(values[row]) })),
    ledger.notices,
  );
  const idle = years.filter((_, row) => !rows[row][0] && rows[row].slice(1).some(Boolean));
  if (idle.length > 0)
    ledger.leaveOut(reader.file, `${abridged(idle)} of ${quote(heading.text)}, for want of an effort`);
  if (lines.every(({ words }, row) => Number(words[0]) === years[row]))
    throw lineError(lines[0], 'the rows start with their year; expected the effort, or 1.');
  const long = lines.find((line) => valueCount(line, isCode) > width);
  if (long)
    ledger.notices.push(
      `${reader.file}, line ${long.line}: ignored the values beyond the ages of ${quote(heading.text)}.`,
    );
  return { heading, years, ages, period, values };
}
