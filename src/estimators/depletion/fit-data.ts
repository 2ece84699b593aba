import type { DataSet } from '../../data/data-set.js';
import { logSdOf } from '../../numerics/random-streams.js';
import { settingError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import type { Assumptions } from './assumptions.js';
import { MONTHS, monthAt, monthName, stepOf, type Steps } from './calendar.js';
import { checkSettings, idleSettings } from './check-settings.js';
import { chooseCurve, chooseFirstMonth, chooseWindow, troughInSeason } from './choices.js';
import { meanMassIn, type MassIn } from './mean-mass.js';
import { datedCatches, monthlyCatches, type DatedCatch } from './monthly-catch.js';
import { monthlyIndices, type MonthlyIndex } from './monthly-indices.js';
import { noteGaps, usableSeasons } from './season-checks.js';
import { seasonsOf, type Season } from './seasons.js';
import {
  DEFAULT_DEVIATION_SD,
  defaultCatchSd,
  hasCurve,
  modelOf,
  type DepletionSettings,
} from './settings.js';

export interface FitData {
  readonly assumptions: Assumptions;
  readonly seasons: readonly Season[];
  /** Those with a value in one of the seasons. */
  readonly indices: readonly MonthlyIndex[];
  readonly massIn: MassIn;
}

/** The data as seasons, and the settings with every choice made. What is chosen or left out goes to `notices`. */
export function fitData(data: DataSet, settings: DepletionSettings, notices: string[]): FitData {
  const { catch: catchTable = [], index: indexTable = [] } = data;
  const { naturalMortality, meanMass, indexSelectivity } = settings;
  const model = modelOf(settings, catchTable.length > 0);
  checkSettings(settings, model);
  if (naturalMortality === undefined)
    throw settingError(
      ['naturalMortality'],
      'missing; expected M per year, which the data cannot tell from F',
    );
  notices.push(...idleSettings(settings, model));
  if (model === 'catch-rate' && catchTable.length > 0)
    notices.push('Model catch-rate does not use the catch.');

  const indices = monthlyIndices(indexTable, settings, notices);
  const records = model === 'catch-rate' ? [] : datedCatches(catchTable, settings.catchUnit);
  const usesMass = indices.some(({ inMass }) => inMass) || records.some(({ unit }) => unit !== 'numbers');
  if (meanMass && !usesMass) notices.push('meanMass has no effect, since the fitted data are in numbers.');
  const firstMonth = settings.firstMonth ?? firstMonthFor(indices, records, settings, usesMass, notices);
  const trough = troughInSeason(indices, firstMonth);
  if (trough !== undefined) {
    notices.push(
      `The index falls until ${monthName(trough)} and then more than doubles, so a season from ` +
        `${monthName(firstMonth)} seems to hold two cohorts. Check firstMonth.`,
    );
  }
  const massIn = meanMassIn(meanMass, firstMonth);
  const catches = monthlyCatches(records, massIn, notices);

  const window: Steps = settings.window
    ? [stepOf(settings.window[0], firstMonth), stepOf(settings.window[1], firstMonth)]
    : chooseWindow(indices, catches, firstMonth, massIn, indexSelectivity);
  if (!settings.window)
    notices.push(`Chose window: [${window.map((step) => monthAt(step, firstMonth)).join(', ')}].`);
  const curve = hasCurve(model)
    ? (settings.selectivity ??
      (settings.model || indexSelectivity ? 'logistic' : chooseCurve(catches, firstMonth)))
    : 'flat';
  if (!settings.model)
    notices.push(`Chose model: ${model}${hasCurve(model) ? `, with selectivity: ${curve}` : ''}.`);

  const assumptions: Assumptions = {
    model,
    curve,
    isPope: settings.catchEquation === 'pope',
    isIndexSelective: indexSelectivity,
    isIndexMean: settings.indexTiming === 'mean',
    naturalMortality: naturalMortality / MONTHS,
    firstMonth,
    window,
    catchSd: settings.catchSd ?? defaultCatchSd(model),
    deviationSd: settings.deviationSd ?? DEFAULT_DEVIATION_SD,
  };
  if (model !== 'catch-rate' && catchTable.some(({ cv }) => cv && logSdOf(cv) !== assumptions.catchSd)) {
    const instead = assumptions.isPope ? 'pope takes catches as exact' : 'catchSd sets their error';
    notices.push(`The cv of the catches is not used: ${instead}.`);
  }
  const all = seasonsOf({ indices, catches, massIn, indexSd: settings.indexSd }, assumptions, notices);
  const seasons = usableSeasons(all, assumptions, notices);
  noteGaps(seasons, assumptions, notices);
  const fitted = indices.filter(({ name }) => {
    const isFitted = seasons.some(({ values }) => values.some(({ index }) => index === name));
    if (!isFitted)
      notices.push(`Index ${quote(name)} has no value in the window of a fitted season, and is left out.`);
    return isFitted;
  });
  return { assumptions, seasons, indices: fitted, massIn };
}

function firstMonthFor(
  indices: readonly MonthlyIndex[],
  catches: readonly DatedCatch[],
  { window }: DepletionSettings,
  usesMass: boolean,
  notices: string[],
): number {
  let { month, reason } = chooseFirstMonth(indices, catches);
  if (window && stepOf(window[0], month) > stepOf(window[1], month))
    [month, reason] = [window[0], 'the start of the window'];
  const caution = ` meanMass is read as starting in ${monthName(month)}: if it does not, set firstMonth.`;
  notices.push(`Chose firstMonth: ${month}, ${reason}.${usesMass ? caution : ''}`);
  return month;
}
