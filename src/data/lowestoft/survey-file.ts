import { range } from 'd3-array';
import { AGE, AMOUNT, type CellKind } from '../cells.js';
import { checkCodePage } from '../files/code-page.js';
import { type Line, lineError, observationAt, REAL, wordAt } from '../files/number-lines.js';
import type { ReadingSettings } from '../reading-settings.js';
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

export function readSurveyFile(file: string, settings: ReadingSettings, notices: string[]): Survey[] {
  const text = openLowestoft(file, settings);
  const surveys: Survey[] = [];
  while (text.reader.peek()) surveys.push(readSurvey(text, notices));
  const headings = surveys.map(({ heading }) => ({ line: heading.line, cells: [heading.text] }));
  if (text.isGuessed) checkCodePage(file, headings, notices);
  return surveys;
}

function readSurvey({ reader, isCode }: LowestoftText, notices: string[]): Survey {
  const heading = reader.next('the name of a survey');
  if (heading.words.length > 1 && heading.words.every((word) => REAL.parse(word) !== undefined))
    throw lineError(
      heading,
      'expected the name of a survey, got numbers. Check the years of the survey above.',
    );
  const years = readYears(reader);
  const timing = reader.next('four numbers that end with the timing');
  const period = [wordAt(timing, 2, FRACTION, 'the start'), wordAt(timing, 3, FRACTION, 'the end')] as const;
  if (period[1] < period[0]) throw lineError(timing, 'the survey ends before it starts.');
  const ageLine = reader.next('the first and last age');
  const ages = wordAt(ageLine, 0, REAL, 'the first age') < 0 ? undefined : spanOf(ageLine, 'age', AGE);
  const width = 1 + (ages?.length ?? 1);
  const lines = years.map((year) => reader.next(`the row of "${heading.text}" for ${year}`));
  refuseYearColumn(lines, years, width);
  const values = lines.map((line, row) => {
    const role = `the effort and ${width - 1} values of "${heading.text}" for ${years[row]}`;
    const [effort, ...counts] = range(width).map((position) => observationAt(line, position, role, isCode));
    return counts.map((count) => (count === null || !effort ? null : count / effort));
  });
  if (lines.every(({ words }, row) => Number(words[0]) === years[row]))
    throw lineError(lines[0], 'the rows start with their year; expected the effort, or 1.');
  const long = lines.find((line) => valueCount(line) > width);
  if (long)
    notices.push(
      `${reader.file}, line ${long.line}: ignored the values beyond the ages of "${heading.text}".`,
    );
  return { heading, years, ages, period, values };
}
