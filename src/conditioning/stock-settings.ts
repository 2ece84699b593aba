// A fit's stock, written as the settings of an age-structured model.
import { max } from 'd3-array';
import type { StockState } from '../estimators/catchem/fitted-stock.js';
import type { Problem } from '../estimators/catchem/problem.js';
import {
  ageStructuredSchema,
  type AgeStructuredSettings,
} from '../operating-models/age-structured/settings.js';
import { settingError } from '../settings/input-error.js';
import { parseSettings } from '../settings/parse-settings.js';
import type { Tree } from '../settings/tree.js';
import type { ConditionedSettings } from './settings.js';

/** R0 and the scatter of recruitment are left at their defaults. */
export function stockSettings(
  settings: ConditionedSettings,
  problem: Problem,
  state: StockState,
): AgeStructuredSettings {
  checkHistoryStands(settings, problem, state);
  const { years, biology, settings: fitted } = problem;
  const { growth, lengthClasses, femaleShare, maxF, changes, recruitment } = settings;
  const mass = settings.mass ?? fitted.mass;
  return parseSettings(ageStructuredSchema, {
    ages: [biology.ages[0], biology.ages.at(-1)],
    plusGroup: biology.plusGroup,
    naturalMortality: [...state.naturalMortality],
    growth,
    lengthClasses,
    mass,
    maturity: settings.maturity ?? fitted.maturity,
    femaleShare,
    recruitment: {
      curve: recruitment.curve ?? fitted.recruitmentCurve,
      steepness: recruitment.steepness ?? fitted.steepness,
    },
    fleets: Object.fromEntries(
      state.fleets.flatMap((fleet, position) => fleetEntry(fleet, problem, position, mass)),
    ),
    history: { firstYear: years[0], years: years.length },
    maxF,
    changes,
  });
}

/** None for a fleet that never fished. Before its first curve, and between curves, a fleet has no effort. */
function fleetEntry(
  { name, effort, selectivity }: StockState['fleets'][number],
  { years, fleets }: Problem,
  position: number,
  mass: ConditionedSettings['mass'],
): [string, Tree][] {
  const { curveIn, catchMass, fishes } = fleets[position];
  if (!fishes.includes(true)) return [];
  const [first, ...eras] = years.flatMap((from, year) =>
    curveIn[year] !== curveIn[year - 1] && selectivity[year].some((selected) => selected > 0)
      ? { from, selectivity: [...selectivity[year]] }
      : [],
  );
  // A catch that is weighed as the stock is must follow any change in its mass.
  const weighing = catchMass === mass ? {} : { catchMass };
  return [[name, { selectivity: first.selectivity, eras, fishing: effort, ...weighing }]];
}

/** Refuses settings under which the history would no longer be the fit's. */
function checkHistoryStands(
  { changes, maxF }: ConditionedSettings,
  { years }: Problem,
  { fishing }: StockState,
): void {
  const lastYear = years[years.length - 1];
  for (const [name, { from }] of Object.entries(changes)) {
    if (from <= lastYear)
      throw settingError(
        ['changes', name, 'from'],
        `expected a year after the fitted history, which ends in ${lastYear}`,
      );
  }
  const year = fishing.findIndex((byAge) => byAge.some((f) => f > maxF));
  if (year < 0) return;
  throw settingError(
    ['maxF'],
    `is below the F of ${max(fishing[year])?.toPrecision(3) ?? ''} in ${years[year]}. Raise it, and cap the future under changes`,
  );
}
