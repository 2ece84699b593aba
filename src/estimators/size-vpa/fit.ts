import { sum } from 'd3-array';
import type { DataSet } from '../../data/data-set.js';
import { cholesky, type CholeskyFactor } from '../../numerics/cholesky.js';
import { hessianAlongAxes } from '../../numerics/hessian.js';
import { InputError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import type { Assessment } from '../assessment.js';
import type { FitOptions } from '../estimator.js';
import { judgeFit } from '../fit-status.js';
import { checkSettings, settingNotices } from './check-settings.js';
import { cohortsOf, type Cohort } from './cohorts.js';
import { doubtsAbout } from './doubts.js';
import { estimatesAt } from './estimates.js';
import { fitData, type FitData } from './fit-data.js';
import { componentsOf, predictionsOf, residualsOf } from './fitted-indices.js';
import type { Model } from './model.js';
import { pilotOf } from './pilot.js';
import { penalisedYears, search } from './search.js';
import { DEFAULT_RECRUITMENT_SD, type SizeVpaSettings } from './settings.js';

/** The curvature that stands for a parameter held fixed. */
const RIGID = 1e20;
/** A message lists this many years, and counts any more. */
const MOST_LISTED = 4;

export function fit(dataSet: DataSet, settings: SizeVpaSettings, options: FitOptions): Assessment {
  checkSettings(settings);
  const { recruitmentSd = DEFAULT_RECRUITMENT_SD, initialState } = settings;
  const notices: string[] = [];
  const data = fitData(dataSet, settings, notices);
  const { years, catchYears } = data;
  notices.push(
    ...settingNotices(settings, Boolean(dataSet.catch?.length), catchYears[catchYears.length - 1]),
  );
  const cohorts = cohortsOf(data, initialState === 'free');
  checkIdentified(data, cohorts, recruitmentSd !== 'none');
  if (cohorts.some(({ isSeen }) => !isSeen))
    notices.push(
      'No index sees some cohorts, such as the latest recruits, so they rest on the mean recruitment.',
    );

  const pilot = pilotOf(data, cohorts, recruitmentSd);
  const { model } = pilot;
  const { result, bounds } = search(pilot, cohorts, options.search);
  // The Hessian is always computed, so that asking for standard errors cannot change the status.
  const fixed = cohorts.findIndex(({ name }) => name === options.search?.fixed?.parameter);
  const factor = hessianFactor(model, result.point, fixed);
  model.tape.forward(result.point);
  const verdict = judgeFit({
    result,
    bounds,
    describeBound: (parameter, side) => BOUND_MESSAGES[side](cohorts[parameter].label),
    catchPenalty: describePenalty(model, penalisedYears(model, result), years),
    hessian: { factor },
  });
  if (verdict.status === 'hessian-not-positive-definite' && recruitmentSd === 'none')
    notices.push('Cohorts of like size are hard to tell apart; a recruitmentSd would hold them.');
  notices.push(...doubtsAbout(model, cohorts, result.point));
  const forErrors = options.standardErrors && verdict.status === 'converged' ? factor : undefined;
  const { forecast, ...estimates } = estimatesAt(
    result.point,
    forErrors,
    { model, data, cohorts },
    settings,
    notices,
  );
  return {
    ...verdict,
    objective: result.value,
    maxGradient: result.maxGradient,
    ...estimates,
    firstAge: data.biology.ages[0],
    ...(options.residuals && { residuals: residualsOf(model, years[0]), components: componentsOf(model) }),
    ...(options.withheld && { predictions: predictionsOf(model, options.withheld, years[0]) }),
    ...(options.state && {
      parameters: new Map(cohorts.map(({ name }, i) => [name, result.point[i]])),
      forecast,
    }),
    notices: [...new Set(notices)],
  };
}

const BOUND_MESSAGES = {
  lower: (label: string): string => `The fit takes ${label} to nothing; a recruitmentSd would hold them.`,
  upper: (label: string): string =>
    `The fit finds no upper limit to ${label}: the indices show too little effect of the catch.`,
};

/** Without the penalty every seen cohort needs a value of its own; with it, only the mean and any starting mortality do. */
function checkIdentified({ tunings }: FitData, cohorts: readonly Cohort[], isPenalised: boolean): void {
  const values = sum(
    tunings,
    ({ series }) =>
      sum(series, ({ years }) => years.length) - new Set(series.map(({ catchability }) => catchability)).size,
  );
  const seen = cohorts.filter(({ isSeen }) => isSeen);
  const needed = isPenalised ? 1 + Number(cohorts.some(({ age }) => age > 0)) : seen.length;
  const names = [...new Set(tunings.map(({ name }) => quote(name)))].join(', ');
  if (!seen.some(({ age }) => age === 0))
    throw new InputError(`index: no year's recruits are seen by ${names}.`);
  if (values >= needed) return;
  throw new InputError(
    `index: ${needed} values are needed beyond one for each catchability, but there are ${values} in ${names}.` +
      (isPenalised ? '' : ' Give a recruitmentSd, or more indices.'),
  );
}

function hessianFactor({ objective }: Model, point: Float64Array, fixed: number): CholeskyFactor | undefined {
  const matrix = hessianAlongAxes(objective, point);
  if (fixed >= 0) matrix[fixed * point.length + fixed] = RIGID;
  return cholesky(matrix, point.length);
}

function describeYears(years: readonly number[]): string {
  if (years.length <= MOST_LISTED) return years.join(', ');
  return `${years.length} years from ${years[0]} to ${years[years.length - 1]}`;
}

function describePenalty(model: Model, penalised: number[], years: readonly number[]): string | undefined {
  if (penalised.length === 0) return undefined;
  const listed = (positions: number[]): string => describeYears(positions.map((t) => years[t]));
  const unplaced = penalised.filter((t) => model.projection.removals[t].unplaced > 0);
  return (
    `Some length classes hold too few fish for their catch in ${listed(penalised)}, so it was moved to others` +
    (unplaced.length > 0 ? `, and in ${listed(unplaced)} part of it found no place` : '') +
    '. Check the growth, its spread and the last age against the lengths caught, or pool classes with poolWidth or tailShare.'
  );
}
