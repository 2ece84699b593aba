import type { DataSet } from '../../data/data-set.js';
import type { Variable } from '../../numerics/tape.js';
import { settingError } from '../../settings/input-error.js';
import { failedFit } from '../assess.js';
import type { Assessment, Estimate } from '../assessment.js';
import type { FitOptions } from '../estimator.js';
import type { Verdict } from '../fit-status.js';
import { controlled } from '../search-control.js';
import { checkSettings, noticesOn } from './check-settings.js';
import { conditioned } from './conditioned.js';
import { GAIN_LIMIT, hasSettled, judge, misfitNotices } from './judge.js';
import { COMPONENTS, type Model, modelOf } from './model.js';
import { type Outputs, outputsOf } from './outputs.js';
import { type Optimum, search } from './search.js';
import type { FasstSettings } from './settings.js';
import { type ErrorsOf, posteriorErrors } from './standard-errors.js';
import { startFromData } from './start.js';

const NOT_DEFINITE: Verdict = {
  status: 'hessian-not-positive-definite',
  message: 'The objective is flat or falls in some direction, so the data do not determine every parameter.',
};

export function fit(data: DataSet, settings: FasstSettings, options: FitOptions): Assessment {
  checkSettings(settings);
  if (settings.startOffset !== undefined)
    throw settingError(['startOffset'], 'only a study has a truth to start away from');
  const model = modelOf(data, settings);
  const { tape, parameters, notices } = model;
  const outputs = outputsOf(model);
  const names = parameters.list.map(({ name }) => name);
  const start = controlled(names, startFromData(model), options.search);
  const optimum = search(model, start, options.search?.start !== undefined, options.progress);
  const { point, scaling } = optimum;
  for (const notice of noticesOn(model, data)) notices.add(notice);
  let verdict = judge(model, optimum, start.bounds);
  if (verdict.status === 'error' || !scaling)
    return { ...failedFit(verdict.message ?? ''), notices: [...notices] };

  let errorsOf: ErrorsOf | undefined;
  if (options.standardErrors && settings.standardErrors === false)
    notices.add('Standard errors are off; the setting standardErrors turns them on.');
  else if (options.standardErrors && verdict.status === 'converged') {
    errorsOf = posteriorErrors(model, optimum, scaling, options.progress);
    if (!errorsOf) verdict = NOT_DEFINITE;
  }
  tape.forward(point);
  notices.add(
    `The objective has kinks, so a gradient counts as small if a Newton step would gain under ${GAIN_LIMIT}.`,
  );
  if (!hasSettled(model))
    notices.add('The initial stock had not settled into its yearly cycle; raise spinUpYears.');
  const residuals = model.terms.flatMap((term) => term.residuals?.() ?? []);
  for (const notice of misfitNotices(residuals)) notices.add(notice);
  return {
    ...verdict,
    objective: optimum.value,
    maxGradient: optimum.maxGradient,
    ...estimatesOf(model, outputs, errorsOf),
    ...(options.residuals && { residuals, ...detailsOf(model, outputs, optimum) }),
    ...(options.state && { parameters: new Map(names.map((name, index) => [name, point[index]])) }),
    notices: [...notices],
  };
}

function estimatesOf(
  { effort }: Model,
  { quantities, series }: Outputs,
  errorsOf?: ErrorsOf,
): Pick<Assessment, 'quantities' | 'series'> {
  const estimates = (output: Variable): Estimate[] => {
    const errors = errorsOf?.(output);
    return Array.from(output.value, (estimate, at) => ({ estimate, ...(errors && { se: errors[at] }) }));
  };
  return {
    quantities: Object.fromEntries(
      Object.entries(quantities).map(([name, output]) => [name, estimates(output)[0]]),
    ),
    series: Object.fromEntries(
      Object.entries(series).map(([name, output]) => [
        name,
        estimates(output).map((estimate, position) => ({ year: effort.firstYear + position, ...estimate })),
      ]),
    ),
  };
}

function detailsOf(model: Model, { initialF }: Outputs, { value }: Optimum): Partial<Assessment> {
  const { list, estimated } = model.parameters;
  return {
    components: Object.fromEntries(COMPONENTS.map((name, at) => [name, model.components[at].value[0]])),
    support: {
      negativeLogLikelihood: value - model.leastPenalty,
      parameters: estimated.length,
      deviations: list.length - estimated.length,
    },
    conditioned: conditioned(model, initialF.value[0]),
  };
}
