import { sum } from 'd3-array';
import type { Tree } from '../../settings/tree.js';
import { abridged, quote } from '../../settings/short-text.js';
import type { IndexRecord } from '../data-set.js';
import { lineError } from '../files/number-lines.js';
import type { Survey } from './survey-file.js';

export interface SurveyIndex {
  readonly name: string;
  readonly records: readonly IndexRecord[];
  /** For CATCH'EM. */
  readonly settings: Tree;
}

interface Stock {
  readonly ages: readonly number[];
  readonly mass?: readonly number[];
  readonly maturity?: readonly number[];
}

/** Each age of a survey is an index with its own q, so that a missing age costs only that value. */
export function surveyIndices(surveys: readonly Survey[], stock: Stock, notices: string[]): SurveyIndex[] {
  return surveys.flatMap((survey) => {
    const { heading } = survey;
    const twin = surveys.find((other) => other.heading.text === heading.text)?.heading ?? heading;
    if (twin !== heading)
      throw lineError(
        heading,
        `survey ${quote(heading.text)} is also in ${twin.file}, line ${twin.line}; expected it once.`,
      );
    const indices = survey.ages
      ? byAge(survey, survey.ages, stock, notices)
      : [ofSpawners(survey, stock, notices)];
    return indices.filter(({ records }) => records.length > 0);
  });
}

function byAge(
  survey: Survey,
  surveyed: readonly number[],
  { ages }: Stock,
  notices: string[],
): SurveyIndex[] {
  const { file, text: title } = survey.heading;
  const oldest = ages[ages.length - 1];
  const unused = surveyed.filter((age) => age < ages[0] || surveyed[0] > oldest);
  if (unused.length > 0)
    notices.push(
      `${file}: left out age ${abridged(unused)} of ${quote(title)}, which the catch does not have.`,
    );
  if (surveyed.includes(oldest))
    notices.push(`${file}: took ages ${oldest} and over of ${quote(title)} as the plus group.`);
  return ages
    .filter((age) => surveyed.includes(age))
    .map((age) => {
      const column = surveyed.indexOf(age);
      const values = survey.values.map((row) => {
        const parts = row.slice(column, age === oldest ? undefined : column + 1);
        return parts.includes(null) ? null : sum(parts);
      });
      const name = `${title} age ${age}`;
      const selectivity = ages.map((other) => Number(other === age));
      return {
        name,
        records: recordsOf(survey, name, values, 'numbers', notices),
        settings: { selectivity, timing: timingOf(survey) },
      };
    });
}

function ofSpawners(survey: Survey, { mass, maturity }: Stock, notices: string[]): SurveyIndex {
  const { file, text: name } = survey.heading;
  if (!mass || !maturity)
    throw lineError(survey.heading, `${quote(name)} has no ages, so needs files of stock mass and maturity.`);
  notices.push(`${file}: took ${quote(name)}, which has no ages, as an index of spawning biomass.`);
  const records = recordsOf(survey, name, survey.values.flat(), 'mass', notices);
  return { name, records, settings: { selectivity: maturity, mass, timing: timingOf(survey) } };
}

function timingOf({ period: [start, end] }: Survey): number | 'mean' {
  return end - start === 1 ? 'mean' : (start + end) / 2;
}

function recordsOf(
  { heading, years }: Survey,
  index: string,
  values: readonly (number | null)[],
  unit: IndexRecord['unit'],
  notices: string[],
): IndexRecord[] {
  const zeros = years.filter((_, row) => values[row] === 0);
  if (zeros.length > 0)
    notices.push(
      `${heading.file}: skipped index ${quote(index)} in ${abridged(zeros)}, where it is zero, which has no logarithm.`,
    );
  return values.flatMap((value, row) => (value ? { year: years[row], index, value, unit } : []));
}
