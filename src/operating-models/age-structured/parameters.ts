import { type EquilibriumCurve, findReferenceState, type ReferenceState } from '../../biology/equilibrium.js';
import { equilibriumRecruits, type StockRecruitment } from '../../biology/stock-recruitment.js';
import { settingError } from '../../settings/input-error.js';
import { timeline } from '../../settings/timeline.js';
import { initialFishing, patternOf } from '../fleet-pattern.js';
import { type FleetControl, planHistory, yearsOf } from '../history.js';
import { checkSelectivityChanges, eraStarts, type StructuredHistory } from '../shared-settings.js';
import {
  equilibriumCurve,
  jointSelectivity,
  survivorship,
  unfishedSpawnersPerRecruit,
} from './equilibrium.js';
import { type Grid, gridOf } from './grid.js';
import { type Schedules, schedulesOf } from './schedules.js';
import { ageStructuredSchema, type AgeStructuredSettings } from './settings.js';

export interface YearParameters extends Schedules {
  readonly recruitment: StockRecruitment & { readonly sd: number; readonly autocorrelation: number };
  readonly maxF: number;
}

/** The yardsticks of one fleet pattern. */
export interface Reference {
  readonly curve: EquilibriumCurve;
  readonly state: ReferenceState;
  /** By age. */
  readonly selectivity: Float64Array;
  readonly pattern: Float64Array;
}

/** A past that comes from an assessment, in place of an equilibrium and the stock-recruitment curve. */
export interface GivenHistory {
  /** By age, at the start of the first year. */
  readonly initialNumbers: Float64Array;
  /** By year. One that is undefined comes from the curve. */
  readonly recruits: readonly (number | undefined)[];
  readonly notices: readonly string[];
}

/** All that the settings decide before any chance enters. */
export interface StockParameters {
  readonly grid: Grid;
  readonly years: readonly [first: number, last: number];
  readonly fleets: readonly string[];
  readonly inYear: (year: number) => YearParameters;
  /** Without `changes`, in the last year's era. */
  readonly written: Schedules;
  readonly plan: readonly (readonly FleetControl[])[];
  readonly effortSd: number;
  /** The numbers at age from which the history starts. */
  readonly initialNumbers: Float64Array;
  readonly given?: GivenHistory;
  /** Under a year's parameters, by default the last historical year's. Without efforts, the fleets' shares give the pattern. */
  readonly referenceFor: (efforts?: Float64Array, year?: number) => Reference;
}

const FIXED_SETTINGS = /^(ages|lengthClasses|history|changes)\b|\.fishing\.|\.eras\.\d+\.from$/;

export function stockParameters(
  settings: AgeStructuredSettings,
  futureYears: number,
  given?: GivenHistory,
): StockParameters {
  const grid = gridOf(settings);
  const years = yearsOf(settings.history);
  const [firstYear, lastYear] = years;
  const fleets = Object.entries(settings.fleets).map(([name, fleet]) => ({ name, ...fleet }));
  const written = schedulesOf(settings, grid, lastYear);
  // The curve keeps the written biology's phi0, so that a change in M or growth does not move it.
  const phi0 = unfishedSpawnersPerRecruit(written);
  if (!(phi0 > 1e-200)) throw settingError(['naturalMortality'], 'leaves no fish alive to spawn');
  const withRecruitment = (
    schedules: Schedules,
    { recruitment, maxF }: AgeStructuredSettings,
  ): YearParameters => ({
    ...schedules,
    recruitment: { ...recruitment, phi0 },
    maxF,
  });
  const inYear = timeline(settings, {
    schema: ageStructuredSchema,
    years: [firstYear, lastYear + futureYears],
    fixed: FIXED_SETTINGS,
    breaks: eraStarts(settings.fleets, lastYear + futureYears),
    compile: (changed, year) => withRecruitment(schedulesOf(changed, grid, year), changed),
  });
  checkSelectivityChanges(settings, [firstYear, lastYear + futureYears]);
  const last = inYear(lastYear);
  if (equilibriumRecruits(last.recruitment, unfishedSpawnersPerRecruit(last)) === 0) {
    throw settingError(
      ['changes'],
      `by ${lastYear} the stock cannot replace itself even unfished, so it has no MSY`,
    );
  }
  const plan = planHistory({
    history: settings.history,
    fleets,
    sharesIn: (year) => inYear(year).fleets.map(({ share }) => share),
    msyEffort: () => referenceOf(withRecruitment(written, settings), patternOf(written)).state.msy.effort,
  });
  let latest: { key: string; reference: Reference } | undefined;
  return {
    grid,
    years,
    fleets: fleets.map(({ name }) => name),
    inYear,
    written,
    plan,
    effortSd: settings.history.effortSd,
    initialNumbers: given?.initialNumbers ?? initialNumbers(settings.history, inYear(firstYear), plan[0]),
    given,
    referenceFor(efforts, year = lastYear) {
      const pattern = patternOf(inYear(year), efforts);
      const key = [year, ...pattern].join();
      if (latest?.key !== key) latest = { key, reference: referenceOf(inYear(year), pattern) };
      return latest.reference;
    },
  };
}

function referenceOf(parameters: YearParameters, pattern: Float64Array): Reference {
  const curve = equilibriumCurve(parameters, parameters.recruitment, pattern, parameters.maxF);
  return {
    curve,
    pattern,
    state: findReferenceState(curve),
    selectivity: jointSelectivity(parameters, pattern),
  };
}

function initialNumbers(
  history: StructuredHistory,
  parameters: YearParameters,
  controls: readonly FleetControl[],
): Float64Array {
  const { curve, pattern, effort } = initialFishing(history, parameters, controls, (shares) =>
    equilibriumCurve(parameters, parameters.recruitment, shares, parameters.maxF),
  );
  const { recruits = 0 } = curve.at(effort);
  if (recruits === 0)
    throw settingError(['changes'], 'in its first year the stock cannot replace itself even unfished');
  return survivorship(
    parameters,
    pattern.map((share) => share * effort),
  ).map((numbers) => recruits * numbers);
}
