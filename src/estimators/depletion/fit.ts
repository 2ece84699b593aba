import type { DataSet } from '../../data/data-set.js';
import type { Assessment } from '../assessment.js';
import type { FitOptions } from '../estimator.js';
import { describeSeasons } from './calendar.js';
import { estimatesOf } from './estimates.js';
import { fitData } from './fit-data.js';
import { modelFor } from './model.js';
import { componentsOf, isMisfit, predictionOf, residualsOf } from './residuals.js';
import { search } from './search.js';
import type { DepletionSettings } from './settings.js';

export function fit(dataSet: DataSet, settings: DepletionSettings, options: FitOptions): Assessment {
  const notices: string[] = [];
  const data = fitData(dataSet, settings, notices);
  const model = modelFor(data);
  const { parameters, result, verdict } = search(model, data, options.search);
  const estimates = estimatesOf(
    model,
    data.assumptions,
    options.standardErrors && verdict.status === 'converged',
  );

  const rising = estimates.series.season_f.filter(({ estimate }) => estimate < 0).map(({ year }) => year);
  if (rising.length > 0)
    notices.push(`Z is below M in ${describeSeasons(rising)}, so F is negative and depletion is above 1.`);
  if (isMisfit(model, result.value, parameters.length)) {
    notices.push(
      'The residuals are far larger than the assumed sds allow: the model does not describe these data, ' +
        'and its standard errors are too small.',
    );
  }
  return {
    ...verdict,
    objective: result.value,
    maxGradient: result.maxGradient,
    ...estimates,
    firstMonth: data.assumptions.firstMonth,
    ...(options.residuals && { residuals: residualsOf(model, data), components: componentsOf(model) }),
    ...(options.state && { parameters: new Map(parameters.map(({ name }, i) => [name, result.point[i]])) }),
    ...(options.withheld && {
      predictions: options.withheld.map((record) => predictionOf(record, model, data)),
    }),
    notices,
  };
}
