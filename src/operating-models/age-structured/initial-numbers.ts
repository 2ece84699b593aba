import { findEquilibrium } from '../../biology/equilibrium.js';
import { equilibriumRecruits } from '../../biology/stock-recruitment.js';
import { settingError } from '../../settings/input-error.js';
import type { FleetControl } from '../history.js';
import { apicalMortality, weightedSum } from './dynamics.js';
import { equilibriumCurve, patternOf, survivorship } from './equilibrium.js';
import type { YearParameters } from './parameters.js';
import type { AgeStructuredSettings } from './settings.js';

type History = AgeStructuredSettings['history'];

/** The equilibrium numbers at age from which the history starts, under its first year's parameters. */
export function initialNumbers(
  history: History,
  parameters: YearParameters,
  controls: readonly FleetControl[],
): Float64Array {
  const efforts = initialEfforts(history, parameters, controls);
  if (apicalMortality(parameters, efforts) > parameters.maxF * (1 + 1e-12)) {
    throw settingError(['history', 'initialF'], 'is above maxF');
  }
  const perRecruit = survivorship(parameters, efforts);
  const recruits = equilibriumRecruits(
    parameters.recruitment,
    weightedSum(perRecruit, parameters.spawningMass),
  );
  if (recruits === 0) throw settingError(['history', 'initialF'], 'leaves no stock in equilibrium');
  return perRecruit.map((numbers) => recruits * numbers);
}

function initialEfforts(
  { initialF = 0, initialDepletion }: History,
  parameters: YearParameters,
  controls: readonly FleetControl[],
): Float64Array {
  if (initialF === 0 && initialDepletion === undefined) return new Float64Array(controls.length);
  const planned = Float64Array.from(controls, (control) => ('effort' in control ? control.effort : NaN));
  const byEffort = !planned.includes(NaN);
  if (initialF === 'first-year') {
    if (byEffort) return planned;
    throw settingError(['history', 'initialF'], 'must be a number when catches are given');
  }
  const pattern = patternOf(
    parameters,
    byEffort && planned.some((effort) => effort > 0) ? planned : undefined,
  );
  const curve = equilibriumCurve(parameters, parameters.recruitment, pattern, parameters.maxF);
  const effort =
    initialDepletion === undefined
      ? initialF / apicalMortality(parameters, pattern)
      : findEquilibrium(curve, ({ ssb }) => ssb, initialDepletion * curve.at(0).ssb)?.effort;
  if (effort === undefined) {
    throw settingError(['history', 'initialDepletion'], 'no F up to maxF depletes the stock so far');
  }
  return pattern.map((share) => share * effort);
}
