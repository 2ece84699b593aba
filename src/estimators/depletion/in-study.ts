import { mean } from 'd3-array';
import type { DataOutline } from '../../data/data-set.js';
import type { KnownBiology, KnownIndex } from '../../data/known-biology.js';
import { logSdOf } from '../../numerics/random-streams.js';
import { settingError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import { checkIndexNames } from '../yearly-indices.js';
import { monthName, stepOf } from './calendar.js';
import { checkSettings } from './check-settings.js';
import {
  DEFAULT_INDEX_SD,
  defaultCatchSd,
  modelOf,
  predictsCatch,
  type DepletionSettings,
} from './settings.js';

export function check(settings: DepletionSettings, outline: DataOutline): void {
  const { indices, catchUnit, indexUnit } = settings;
  checkSettings(settings, modelOf(settings, true));
  checkIndexNames(
    indices,
    outline.indices.map(({ name }) => name),
  );
  const chosen = outline.indices.filter(({ name }) => indices?.includes(name) ?? true);
  const yearly = chosen.find(({ monthly }) => !monthly);
  if (yearly && (indices || !chosen.some(({ monthly }) => monthly)))
    throw settingError([], `needs a monthly index; set observation.indices.${yearly.name}.months`);
  if (modelOf(settings, true) !== 'catch-rate' && !outline.monthlyCatch)
    throw settingError([], 'needs the catch by month; set observation.catch.monthly');
  if (catchUnit && catchUnit !== outline.catchUnit)
    throw settingError(['catchUnit'], `the catch is observed in ${outline.catchUnit}`);
  const other = indexUnit && chosen.find(({ unit, monthly }) => monthly && unit !== indexUnit);
  if (other) throw settingError(['indexUnit'], `index ${quote(other.name)} is observed in ${other.unit}`);
  if (settings.meanMass && settings.firstMonth === undefined)
    throw settingError(['meanMass'], 'needs firstMonth, to say in which month it starts');
}

/** Fills in what was left out from the stock's youngest cohort, and from how the data are observed. */
export function assume(settings: DepletionSettings, known: KnownBiology): DepletionSettings {
  const { season, quietestMonth } = known.stock ?? {};
  if (!season) throw settingError([], 'depletion needs an operating model with monthly steps');
  const firstMonth = settings.firstMonth ?? seasonStart(quietestMonth, settings.window);
  const cohort = season(firstMonth);
  if (!settings.meanMass && !cohort.meanMass.every((mass) => mass > 0)) {
    throw settingError(
      ['firstMonth'],
      `the youngest fish weigh nothing in ${monthName(firstMonth)}; expected the month before they enter the catch`,
    );
  }
  const model = modelOf(settings, true);
  const indices = known.indices.filter(({ name }) => settings.indices?.includes(name) ?? true);
  const mayUseMass = model !== 'catch-rate' || indices.some(({ unit }) => unit === 'mass');
  return {
    ...settings,
    firstMonth,
    naturalMortality: settings.naturalMortality ?? cohort.naturalMortality,
    ...(mayUseMass && { meanMass: settings.meanMass ?? [...cohort.meanMass] }),
    indexTiming: settings.indexTiming ?? nearestTiming(indices),
    indexSd: settings.indexSd ?? indexSdOf(indices),
    ...(predictsCatch(model, settings) && {
      catchSd: settings.catchSd ?? (known.catchCv ? logSdOf(known.catchCv) : defaultCatchSd(model)),
    }),
  };
}

function seasonStart(quietestMonth: number | undefined, window: DepletionSettings['window']): number {
  if (quietestMonth === undefined)
    throw settingError(['firstMonth'], 'missing, and the effort has no quiet month to start a season in');
  const splitsWindow = window && stepOf(window[0], quietestMonth) > stepOf(window[1], quietestMonth);
  return splitsWindow ? window[0] : quietestMonth;
}

/** A month's mean is close to its middle. */
function nearestTiming(indices: readonly KnownIndex[]): 'start' | 'mean' {
  return (mean(indices, ({ timing }) => (timing === 'mean' ? 0.5 : timing)) ?? 0) < 0.25 ? 'start' : 'mean';
}

function indexSdOf(indices: readonly KnownIndex[]): number | 'data' {
  const cvs = indices.map(({ cv = 0 }) => cv);
  if (cvs.includes(0)) return DEFAULT_INDEX_SD;
  return new Set(cvs).size === 1 ? logSdOf(cvs[0]) : 'data';
}
