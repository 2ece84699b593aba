import { max, mean, range, sum } from 'd3-array';
import type { Assumptions } from './assumptions.js';
import { openSteps } from './baranov-cohort.js';
import { dateOf, describeDate, MONTHS } from './calendar.js';
import type { FitData } from './fit-data.js';
import { scaledIndices } from './model.js';
import { unbounded, type Parameter } from './parameter.js';
import { popeNumbers } from './pope-cohort.js';
import type { Season } from './seasons.js';
import { curveParameters, selectivityOf } from './selectivity.js';

/** Where to start: how hard the stock is fished, and how many months later than it looks the curve rises. */
export interface Guess {
  readonly survivorsPerCatch: number;
  readonly delay: number;
}

/** A cohort rebuilt from its catches, with guesses for the unknown ones and for its survivors. */
interface Sketch {
  readonly season: Season;
  readonly numbers: readonly number[];
  readonly logFishing: readonly number[];
}

/** Bounds on a month's F. One month alone may be all but unfished. */
const [LEAST_F, LEAST_MONTHLY_F, MOST_F] = [1e-5, 1e-30, 20];
const UNRESOLVED =
  'the index falls too little, or too fast, for the catch. Check naturalMortality and the window';

/** Every free parameter in the model's order, with a start from the data. */
export function parametersOf(data: FitData, { survivorsPerCatch, delay }: Guess): Parameter[] {
  const { assumptions, seasons } = data;
  if (assumptions.model === 'catch-rate') return catchRateParameters(data);
  const usualCatches = range(MONTHS).map((step) =>
    mean(seasons, ({ catches }) => catches[step] || undefined),
  );
  const sketches = seasons.map((season) => sketchOf(season, usualCatches, survivorsPerCatch, assumptions));

  const pattern = range(MONTHS).map((step) =>
    mean(sketches, ({ season, logFishing }) => (season.catches[step] ? logFishing[step] : undefined)),
  );
  const monthReaching = (share: number): number =>
    1 +
    delay +
    pattern.findIndex((level = -Infinity) => level >= (max(pattern, (each) => each) ?? 0) + Math.log(share));
  const curve = curveParameters(assumptions.curve, monthReaching(0.5) - 0.5, monthReaching(0.9) + 0.5);
  const selectivity = selectivityOf(assumptions.curve);
  selectivity.update(Float64Array.from(curve, ({ start }) => start));

  const catchabilities = scaledIndices(data).map((name) => {
    const logRatios = sketches.flatMap(({ season, numbers }) =>
      season.values
        .filter(({ index }) => index === name)
        .map(
          ({ step, logNumbers }) =>
            logNumbers -
            Math.log(numbers[step]) -
            (assumptions.isIndexSelective ? selectivity.logs[step] : 0),
        ),
    );
    return unbounded(`ln q ${name}`, mean(logRatios) ?? 0);
  });
  const own = sketches.flatMap((sketch) =>
    assumptions.isPope ? popeParameters(sketch) : baranovParameters(sketch, selectivity.logs, assumptions),
  );
  return [...curve, ...catchabilities, ...own];
}

/** The problem is a linear regression, or nearly, so any start will do. */
function catchRateParameters(data: FitData): Parameter[] {
  return [
    ...scaledIndices(data).map((name) => unbounded(`ln q ${name}`, 0)),
    ...data.seasons.flatMap(({ year, values }) => [
      unbounded(`ln initial index ${year}`, values[0].logNumbers),
      unbounded(`Z ${year}`, data.assumptions.naturalMortality),
    ]),
  ];
}

function sketchOf(
  season: Season,
  usualCatches: readonly (number | undefined)[],
  survivorsPerCatch: number,
  { naturalMortality }: Assumptions,
): Sketch {
  const slight = 0.1 * (mean(usualCatches) ?? 1);
  const catches = season.catches.map((caught, step) => caught ?? usualCatches[step] ?? slight);
  // A season under way has yet to give up the catch of its later months.
  const toCome = sum(usualCatches.slice(season.months));
  const survivors = survivorsPerCatch * (sum(catches) + toCome || sum(usualCatches)) + toCome;
  const numbers = popeNumbers(survivors, catches, naturalMortality);
  const logFishing = catches.map((caught, step) =>
    Math.log(Math.log1p((caught * Math.exp(-naturalMortality / 2)) / numbers[step + 1])),
  );
  return { season, numbers, logFishing };
}

function popeParameters({ season, numbers }: Sketch): Parameter[] {
  const survivors = unbounded(`ln survivors ${season.year}`, Math.log(numbers[season.months]));
  const logCatch = Math.log(sum(season.catches));
  if (logCatch === -Infinity) return [survivors];
  return [{ ...survivors, lower: logCatch - MOST_F, upper: logCatch + MOST_F, meaning: UNRESOLVED }];
}

function baranovParameters(
  { season, numbers, logFishing }: Sketch,
  logSelectivity: Float64Array,
  { model, firstMonth }: Assumptions,
): Parameter[] {
  const { year, fittedCatches } = season;
  const recruits = unbounded(`ln recruits ${year}`, Math.log(numbers[0]));
  if (fittedCatches.length === 0) return [recruits];
  const rate = (name: string, start: number, least: number): Parameter => ({
    name: `ln F ${name}`,
    start,
    lower: Math.log(least),
    upper: Math.log(MOST_F),
    meaning: UNRESOLVED,
  });
  const overFitted = (logs: ArrayLike<number>): number =>
    sum(fittedCatches, ({ step }) => Math.exp(logs[step]));
  const level = rate(String(year), Math.log(overFitted(logFishing) / overFitted(logSelectivity)), LEAST_F);
  if (model !== 'f-deviations') return [recruits, level];
  const monthly = openSteps(season).map((step) =>
    rate(describeDate(dateOf(year, step, firstMonth)), logFishing[step], LEAST_MONTHLY_F),
  );
  return [recruits, level, ...monthly];
}
