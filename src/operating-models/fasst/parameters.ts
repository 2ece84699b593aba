import { range } from 'd3-array';
import {
  findHighestReferenceState,
  findReferenceState,
  type ReferenceState,
} from '../../biology/equilibrium.js';
import { once } from '../../numerics/once.js';
import { settingError } from '../../settings/input-error.js';
import { timeline } from '../../settings/timeline.js';
import type { Scheme } from '../../transport/scheme.js';
import { patternOf } from '../fleet-pattern.js';
import { type FleetControl, planHistory, yearsOf } from '../history.js';
import type { Demands } from '../operating-model.js';
import { checkSelectivityChanges, eraStarts } from '../shared-settings.js';
import { disclosedSettings, trueParameters } from './disclosed.js';
import {
  type Anchor,
  type CurveSetting,
  findAnchor,
  type SeasonalCurve,
  seasonalCurve,
  type Settled,
} from './equilibrium.js';
import { hasEnvironment } from './fleet-rates.js';
import { type Layout, layoutOf } from './layout.js';
import { type Rates, ratesCompiler } from './rates.js';
import { fasstSchema, type FasstSettings } from './settings.js';

/** All that the settings decide before any chance enters. Equilibria are costly, so each waits until it is needed. */
export interface FasstParameters {
  readonly settings: FasstSettings;
  readonly disclosed: FasstSettings;
  readonly trueParameters: ReadonlyMap<string, number>;
  readonly layout: Layout;
  readonly years: readonly [first: number, last: number];
  /** The last year that can be simulated. */
  readonly finalYear: number;
  readonly inYear: (year: number) => Rates;
  /** Without `changes`, in the last year's era. */
  readonly written: Rates;
  readonly anchor: () => Anchor;
  /** MSY under the written rates and the fleets' shares. */
  readonly nominalMsy: () => Settled;
  readonly plan: () => readonly (readonly FleetControl[])[];
}

export interface Reference {
  readonly curve: SeasonalCurve;
  readonly state: ReferenceState;
  readonly pattern: Float64Array;
}

export function referenceOf(layout: Layout, setting: CurveSetting): Reference {
  const curve = seasonalCurve(layout, setting);
  if (curve.at(0).recruits === 0)
    throw settingError(
      ['changes'],
      'by its last year the stock cannot replace itself even unfished, so it has no MSY',
    );
  // Zones or fleets can each give yield a peak. With `near`, the highest is already known.
  const mayHavePeaks = !setting.near && layout.zones.length * setting.pattern.length > 1;
  return {
    curve,
    pattern: setting.pattern,
    state: mayHavePeaks ? findHighestReferenceState(curve) : findReferenceState(curve),
  };
}

/** A zone without unfished SSB has no curve, and would give recruits from no spawners. */
function checkSpawners({ zones }: Layout, { recruitment }: Rates, { spawners }: Anchor): void {
  recruitment.forEach(({ r0, steepness }, zone) => {
    if (r0 > 0 && steepness < 1 && range(12).every((month) => spawners[month * zones.length + zone] === 0))
      throw settingError(['zones', zones[zone]], 'has recruits, but no spawners in the unfished stock');
  });
}

const FIXED_SETTINGS =
  /^(maxAge|grid|scheme|history|changes|naturalMortalityWalk|recruitment\.age)\b|\.(fishing|selectivityWalk)\.|\.eras\.\d+\.from$/;

export function fasstParameters(settings: FasstSettings, demands: Demands, loaded?: Scheme): FasstParameters {
  const layout = layoutOf(settings, demands, loaded);
  const years = yearsOf(settings.history);
  const [firstYear, lastYear] = years;
  const finalYear = lastYear + (demands.futureYears ?? 0);
  const compile = ratesCompiler(layout);
  const written = compile(settings, lastYear);
  const eras = eraStarts(settings.fleets, finalYear);
  const breaks = Object.values(settings.fleets).some(hasEnvironment) ? range(firstYear, finalYear + 1) : eras;
  const inYear = timeline(settings, {
    schema: fasstSchema,
    years: [firstYear, finalYear],
    fixed: FIXED_SETTINGS,
    breaks,
    compile,
  });
  checkSelectivityChanges(settings, [firstYear, finalYear]);
  const pattern = patternOf(written);
  const anchor = once(() => {
    const found = findAnchor(layout, written);
    for (const year of range(firstYear, finalYear + 1)) checkSpawners(layout, inYear(year), found);
    return found;
  });
  const nominalMsy = once(() => {
    const { curve, state } = referenceOf(layout, { rates: written, anchor: anchor(), pattern });
    return curve.settle(state.msy.effort);
  });
  const planUnder = (msyEffort: () => number): FleetControl[][] =>
    planHistory({
      history: settings.history,
      fleets: Object.entries(settings.fleets).map(([name, { fishing }]) => ({ name, fishing })),
      sharesIn: (year) => inYear(year).fleets.map(({ share }) => share),
      msyEffort,
    });
  // Checks the histories now, without the cost of finding MSY.
  planUnder(() => 1);
  const disclosed = disclosedSettings(settings, layout);
  return {
    settings,
    disclosed,
    trueParameters: trueParameters(disclosed),
    layout,
    years,
    finalYear,
    inYear,
    written,
    anchor,
    nominalMsy,
    plan: once(() => planUnder(() => nominalMsy().point.effort)),
  };
}
