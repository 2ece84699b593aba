import { quote } from '../../settings/short-text.js';
import { max, sum } from 'd3-array';
import type { Tree } from '../../settings/tree.js';
import type { Format } from '../data-source.js';
import type { Ledger } from '../ledger.js';
import { checkLimit, LIMITS } from '../limits.js';
import { inCanonicalOrder } from '../order.js';
import { type Catches, catchTables, readCatches } from './catches.js';
import type { LowestoftFiles, Quantity } from './find-files.js';
import { fileNames, type QuantityFile, readQuantity, scheduleOf } from './schedules.js';
import { readSurveyFile } from './survey-file.js';
import { surveyIndices } from './survey-indices.js';
import { compareLandings, compareMasses } from './value-checks.js';

const SCHEDULES = ['naturalMortality', 'mass', 'catchMass', 'maturity'] as const;
/** The weight that CATCH'EM gives a lone fleet. Splitting its catch among several adds no evidence, so they share it. */
const WHOLE_CATCH = { sampleSize: 200, cv: 0.05 };
const BEFORE_SPAWNING = ['fishingBeforeSpawning', 'mortalityBeforeSpawning'] as const;

/** The catch at age of each fleet, an index for each age of each survey, and the stock's biology as settings. */
export function lowestoftSource(path: string, files: LowestoftFiles, ledger: Ledger): Format {
  const { notices } = ledger;
  const read = (quantity: Quantity): QuantityFile | undefined => {
    const file = files.quantities[quantity];
    return file && readQuantity(file, quantity, ledger);
  };
  const catches = readCatches(path, files, ledger);
  const { ages, fleets } = catches;
  const matrices = new Map(SCHEDULES.map((quantity) => [quantity, read(quantity)]));
  const fleetMasses = fleets.map(({ mass }) => mass && readQuantity(mass, 'catchMass', ledger));
  const schedules = [...matrices].flatMap(([quantity, matrix]) =>
    matrix ? { quantity, matrix, ...scheduleOf(matrix, catches, /mass/i.test(quantity)) } : [],
  );
  const biology = Object.fromEntries(schedules.map(({ quantity, values }) => [quantity, values]));
  const surveys = files.surveys.flatMap((file) => readSurveyFile(file.path, ledger));
  checkLimit(path, surveys.length, 'surveys', LIMITS.wideSeries);
  const indices = surveyIndices(surveys, { ages, ...biology }, notices);
  checkLimit(path, indices.length, 'indices', LIMITS.wideSeries);
  const data = inCanonicalOrder({
    ...catchTables(catches, notices),
    ...(indices.length > 0 && { index: indices.flatMap(({ records }) => records) }),
  });

  const masses = [matrices.get('mass'), matrices.get('catchMass'), ...fleetMasses];
  compareMasses(
    masses.filter((matrix) => matrix !== undefined),
    notices,
  );
  const weighed = fleets.flatMap(({ written: numbers }, fleet) => {
    const mass = fleetMasses[fleet] ?? matrices.get('catchMass');
    return mass ? { numbers, mass } : [];
  });
  const landings = weighed.length > 0 ? read('landings') : undefined;
  if (landings) compareLandings(weighed, landings, notices);
  if (surveys.length === 0) notices.push(`${path}: found no survey file.`);
  const beforeSpawning = BEFORE_SPAWNING.map(read).filter((matrix) => matrix?.values.flat().some(Boolean));
  ledger.leftOut.push(...fileNames(beforeSpawning));

  const span = [ages[0], ages[ages.length - 1]];
  const sharing =
    max(catches.years, (year) => sum(fleets, ({ numbers }) => Number(numbers.years.includes(year)))) ?? 1;
  const catchCv = Number((WHOLE_CATCH.cv * Math.sqrt(sharing)).toPrecision(3));
  const ownSettings = fleetSettings(catches, fleetMasses, notices);
  return {
    read: () => data,
    defaults: {
      estimator: 'catchem',
      settings: {
        ages: span,
        ...(Object.keys(ownSettings).length > 0 && { fleets: ownSettings }),
        ...(sharing > 1 && { maxSampleSize: WHOLE_CATCH.sampleSize / sharing, catchCv }),
        ...biology,
        ...(indices.length > 0 && {
          indices: Object.fromEntries(indices.map((index) => [index.name, index.settings])),
        }),
      },
      notes: {
        ages: `${path}: ages are ${span.join(' to ')}, as in the catch.`,
        fleets: `${path}: the plus group has the selectivity of age ${span[1] - 1}; fleets.${fleets[0].name}.flatFrom sets another.`,
        ...Object.fromEntries(
          schedules.map(({ quantity, origin }) => [quantity, `${quantity} is ${origin}.`]),
        ),
        maxSampleSize: `${path}: ${sharing} fleets share the ${WHOLE_CATCH.sampleSize} fish that a year's ages count for; maxSampleSize sets another.`,
        catchCv: `${path}: each fleet's catch has a cv of ${catchCv}, so that their sum has about ${WHOLE_CATCH.cv}; catchCv sets another.`,
        indices: `${path}: each age of a survey is an index with its own q, timed at the middle of the survey.`,
      },
      files: Object.fromEntries(schedules.map(({ quantity, matrix }) => [quantity, fileNames([matrix])])),
      notices:
        beforeSpawning.length > 0
          ? [
              `${path}: F and M before spawning are not honoured (${fileNames(beforeSpawning).join(', ')}); SSB is at the start of the year.`,
            ]
          : [],
    },
  };
}

function fleetSettings(
  { fleets, ages }: Catches,
  masses: readonly (QuantityFile | undefined)[],
  notices: string[],
): Tree {
  const oldest = ages[ages.length - 1];
  const entries = fleets.map(({ name, numbers }, fleet): [string, Tree] => {
    const caught = numbers.ages.filter((_, age) => numbers.values.some((row) => row[age]));
    const isNarrow =
      fleets.length > 1 && caught.length > 0 && (caught[0] > ages[0] || !caught.includes(oldest));
    const mass = masses[fleet] && scheduleOf(masses[fleet], numbers, true);
    if (mass) notices.push(`catchMass of fleet ${quote(name)} is ${mass.origin}.`);
    return [
      name,
      {
        ...(isNarrow && { ages: [caught[0], caught[caught.length - 1]] }),
        // The convention of VPA. Without it, a fit can hide old fish behind a falling selectivity.
        ...(ages.length > 2 &&
          (!isNarrow || (caught.includes(oldest) && caught[0] < oldest)) && { flatFrom: oldest - 1 }),
        ...(mass && { catchMass: ages.map((age) => mass.values[numbers.ages.indexOf(age)] ?? 0) }),
      },
    ];
  });
  return Object.fromEntries(entries.filter(([, own]) => Object.keys(own).length > 0));
}
