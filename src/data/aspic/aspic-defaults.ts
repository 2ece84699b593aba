import { mean } from 'd3-array';
import { quoted } from '../../settings/short-text.js';
import type { FormatDefaults } from '../data-source.js';
import type { AspicInput, AspicSeries } from './parse-aspic.js';

const SHAPES: Partial<Record<string, number>> = { logistic: 2, fox: 1 };
/** The log sd of an index of mean weight. It scales the standard errors, and leaves the estimates alone. */
const TYPICAL_SD = 0.3;

/** By title: the cv that gives each index its weight in a sum of squared log residuals. One index needs none. */
export function weightingCvs(
  series: readonly AspicSeries[],
  indices: ReadonlySet<string>,
): Map<string, number> {
  const used = inUse(series, indices);
  const typical = mean(used, ({ weight }) => weight) ?? 1;
  // The cap keeps the cv of a vanishing weight finite.
  const cvOf = (weight: number): number =>
    Math.sqrt(Math.expm1(Math.min(700, (TYPICAL_SD ** 2 * typical) / weight)));
  return new Map(used.length > 1 ? used.map(({ title, weight }) => [title, cvOf(weight)]) : []);
}

function inUse(series: readonly AspicSeries[], indices: ReadonlySet<string>): AspicSeries[] {
  return series.filter(({ title, weight }) => indices.has(title) && weight > 0);
}

function isYearMean({ type }: AspicSeries): boolean {
  return !/[02]$/.test(type);
}

/** Whether every index in use is of the stock between two years, rather than of its mean over one. */
export function seesYearStart(series: readonly AspicSeries[]): boolean {
  return !series.some((one) => one.weight > 0 && isYearMean(one) && one.rows.some(({ value }) => value));
}

/** `indices` are the titles of the series that have index values. */
export function aspicDefaults(file: string, input: AspicInput, indices: ReadonlySet<string>): FormatDefaults {
  const used = inUse(input.series, indices);
  const settings = {
    shape: SHAPES[input.shape] ?? 'estimate',
    initialDepletion: input.estimates.initialDepletion ? 'estimate' : input.initialDepletion,
    indexTiming: seesYearStart(input.series) ? 'year-start' : 'year-mean',
    ...(used.length > 1 && { indexSd: 'data' }),
    ...(used.length < indices.size && { indices: used.map(({ title }) => title) }),
  };
  const notes = {
    shape: `${file}: shape is ${settings.shape}, for ${input.shape.toUpperCase()}.`,
    initialDepletion: `${file}: initialDepletion is ${settings.initialDepletion}, from B1/K and its flag.`,
    indexTiming: `${file}: indexTiming is ${settings.indexTiming}, from the types of the series.`,
    indexSd:
      `${file}: the indices are weighted as the file says, and standard errors assume a log sd of ${TYPICAL_SD} at the mean weight. ` +
      '--set indexSd=estimate fits a sigma to each index instead.',
    indices: `${file}: indices with a weight of 0 are left out.`,
  };
  const notices = [`${file}: ASPIC options not honoured: ${unhonoured(input, used).join('; ')}.`];
  return { estimator: 'pella-tomlinson', settings, notes, notices };
}

function unhonoured(input: AspicInput, used: readonly AspicSeries[]): string[] {
  const { mode, shape, conditioning, objective, penalty, estimates } = input;
  const forSeries = (matches: (series: AspicSeries) => boolean, option: string): string | false =>
    used.some(matches) && `${option} ${quoted(used.filter(matches).map(({ title }) => title))}`;
  return [
    'continuous time (the model steps by years)',
    mode === 'bot' && 'the bootstrap (standard errors are by the delta method)',
    mode === 'irf' && 'iterative reweighting',
    shape.startsWith('gen') && 'the grid and bounds of the shape',
    conditioning === 'eft' && 'conditioning on effort (catches are taken as exact)',
    objective === 'lav' && 'least absolute values (errors are lognormal)',
    penalty > 0 && estimates.initialDepletion && 'the penalty on B1 > K',
    !estimates.msy && 'a fixed MSY',
    !estimates.capacity && 'a fixed K',
    forSeries(
      ({ estimatesCatchability, type }) => !estimatesCatchability && !type.startsWith('b'),
      'a fixed q for',
    ),
    forSeries(({ type }) => type.startsWith('b'), 'absolute biomass (q is estimated) in'),
    !seesYearStart(input.series) &&
      forSeries((series) => !isYearMean(series), "the timing (the year's mean is used) of"),
    'starting guesses, bounds, the largest F and the controls of the search',
  ].filter((option) => option !== false);
}
