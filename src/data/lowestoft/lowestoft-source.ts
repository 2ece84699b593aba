import { median, sum } from 'd3-array';
import { InputError } from '../../settings/input-error.js';
import { abridged } from '../../settings/short-text.js';
import { type DataSet, UNNAMED_FLEET } from '../data-set.js';
import type { DataSource } from '../data-source.js';
import { lineError } from '../files/number-lines.js';
import { inCanonicalOrder } from '../order.js';
import type { ReadingSettings } from '../reading-settings.js';
import { type AgeMatrix, readDataFile } from './data-file.js';
import type { LowestoftFiles, Quantity } from './find-files.js';
import { kilogramsPerUnit, type Schedule, scheduleOf, valueIn } from './schedules.js';
import { readSurveyFile } from './survey-file.js';
import { surveyIndices } from './survey-indices.js';

const KG_PER_TONNE = 1000;
const SCHEDULES = ['naturalMortality', 'mass', 'catchMass', 'maturity'] as const;

/** The catch at age of one fleet, an index for each age of each survey, and the stock's biology as settings. */
export function lowestoftSource(path: string, files: LowestoftFiles, settings: ReadingSettings): DataSource {
  const notices: string[] = [];
  const matrixOf = (quantity: Quantity): AgeMatrix | undefined => {
    const file = files.quantities[quantity];
    const matrix = file === undefined ? undefined : readDataFile(file, settings, notices);
    if (matrix?.surplus)
      notices.push(
        `${matrix.file}, line ${matrix.surplus.line}: ignored the rows beyond the last year of its header.`,
      );
    return matrix;
  };
  const catches = inFish(readDataFile(files.quantities.catchNumbers, settings, notices), notices);
  const { ages } = catches;
  const matrices = new Map(SCHEDULES.map((quantity) => [quantity, matrixOf(quantity)]));
  const schedules = [...matrices].flatMap(([quantity, matrix]): [string, Schedule][] =>
    matrix ? [[quantity, scheduleOf(matrix, catches, /mass/i.test(quantity))]] : [],
  );
  const biology = Object.fromEntries(schedules.map(([quantity, { values }]) => [quantity, values]));
  const surveys = files.surveys.flatMap((file) => readSurveyFile(file, settings, notices));
  const indices = surveyIndices(surveys, { ages, ...biology }, notices);
  const data = inCanonicalOrder({
    ...catchTables(catches, notices),
    ...(indices.length > 0 && { index: indices.flatMap(({ records }) => records) }),
  });
  compareLandings(catches, matrices.get('catchMass'), matrixOf('landings'), notices);
  if (surveys.length === 0) notices.push(`${path}: found no survey file.`);
  if (files.unread.length > 0) notices.push(`${path}: did not read ${abridged(files.unread)}.`);
  const spawnsLater = [matrixOf('fishingBeforeSpawning'), matrixOf('mortalityBeforeSpawning')].some(
    (matrix) => matrix?.values.flat().some(Boolean),
  );
  const span = [ages[0], ages[ages.length - 1]];
  return {
    read: () => ({ data, notices }),
    defaults: {
      estimator: 'catchem',
      settings: {
        ages: span,
        // The convention of VPA. Without it, a fit can hide old fish behind a falling selectivity.
        ...(ages.length > 2 && { fleets: { [UNNAMED_FLEET]: { flatFrom: span[1] - 1 } } }),
        ...biology,
        ...(indices.length > 0 && {
          indices: Object.fromEntries(indices.map((index) => [index.name, index.settings])),
        }),
      },
      notes: {
        ages: `${path}: ages are ${span.join(' to ')}, as in the catch.`,
        fleets: `${path}: the plus group has the selectivity of age ${span[1] - 1}; fleets.all.flatFrom sets another.`,
        ...Object.fromEntries(
          schedules.map(([quantity, { origin }]) => [quantity, `${quantity} is ${origin}.`]),
        ),
        indices: `${path}: each age of a survey is an index with its own q, timed at the middle of the survey.`,
      },
      notices: spawnsLater
        ? [`${path}: F and M before spawning are not honoured; SSB is at the start of the year.`]
        : [],
    },
  };
}

/** Catches are in thousands by convention, unless the title says millions. */
function inFish(matrix: AgeMatrix, notices: string[]): AgeMatrix {
  if (!matrix.isByAge)
    throw new InputError(`${matrix.file}: expected a catch for each age, in layout 1 or 2.`);
  if (matrix.surplus)
    throw lineError(
      matrix.surplus,
      'more rows follow than the header has years. Correct the header, or remove them.',
    );
  const [unit, scale] = /million/i.test(matrix.title) ? ['millions', 1e6] : ['thousands', 1e3];
  notices.push(`${matrix.file}: read as ${unit} of fish.`);
  return {
    ...matrix,
    values: matrix.values.map((row) => row.map((value) => (value === null ? null : value * scale))),
  };
}

function catchTables({ file, years, ages, values }: AgeMatrix, notices: string[]): DataSet {
  const rows = values.map((row, position) => ({
    year: years[position],
    counts: row.every((value) => value !== null) ? row : undefined,
  }));
  const unknown = rows.filter(({ counts }) => !counts).map(({ year }) => year);
  if (unknown.length > 0)
    notices.push(`${file}: an age is missing in ${abridged(unknown)}, so that year's catch is unknown.`);
  const fleet = UNNAMED_FLEET;
  return {
    catch: rows.map(({ year, counts }) => ({
      year,
      fleet,
      catch: counts ? sum(counts) : null,
      unit: 'numbers',
    })),
    ages: rows.flatMap(({ year, counts }) => (counts ? { year, fleet, classes: ages, counts } : [])),
  };
}

/** The landings are not fitted, but they show whether the units were taken rightly. */
function compareLandings(
  catches: AgeMatrix,
  mass: AgeMatrix | undefined,
  landings: AgeMatrix | undefined,
  notices: string[],
): void {
  if (!mass || !landings) return;
  const ratio = median(catches.years, (year) => {
    const weighed = sum(
      catches.ages,
      (age) => (valueIn(catches, year, age) ?? 0) * (valueIn(mass, year, age) ?? 0),
    );
    const landed = valueIn(landings, year, landings.ages[0]);
    return landed ? (weighed * kilogramsPerUnit(mass)) / KG_PER_TONNE / landed : undefined;
  });
  if (ratio === undefined) return;
  const warning = ratio > 3 || ratio < 1 / 3 ? ' Check the units: biomass may be out by this factor.' : '';
  notices.push(
    `${landings.file}: not fitted. Catch numbers times mass are ${ratio.toPrecision(3)} times these tonnes.${warning}`,
  );
}
