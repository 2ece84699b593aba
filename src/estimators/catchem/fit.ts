import type { DataSet } from '../../data/data-set.js';
import type { Assessment } from '../assessment.js';
import type { FitOptions } from '../estimator.js';
import { estimatesOf } from './estimates.js';
import { fitModel } from './fit-model.js';
import { predictionOf, residualsOf } from './residuals.js';
import type { CatchemSettings } from './settings.js';

export function fit(data: DataSet, settings: CatchemSettings, options: FitOptions): Assessment {
  const notices: string[] = [];
  const fitted = fitModel(data, settings, options, notices);
  const { model, result, verdict } = fitted;
  const estimates =
    verdict.status === 'error' ? { quantities: {}, series: {} } : estimatesOf(fitted, options, notices);
  return {
    ...verdict,
    objective: result.value,
    maxGradient: result.maxGradient,
    ...estimates,
    firstAge: model.problem.biology.ages[0],
    ...(options.residuals && {
      residuals: residualsOf(model),
      components: Object.fromEntries([...model.components].map(([name, { value }]) => [name, value[0]])),
    }),
    ...(options.withheld && { predictions: options.withheld.map((record) => predictionOf(model, record)) }),
    ...(options.state && {
      parameters: new Map(model.parameters.names.map((name, slot) => [name, result.point[slot]])),
    }),
    notices: [...new Set(notices)],
  };
}
