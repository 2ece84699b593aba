import type { DataSet } from '../../data/data-set.js';
import { quote } from '../../settings/short-text.js';
import type { Assessment } from '../assessment.js';
import type { FitOptions } from '../estimator.js';
import { SIGMA_FLOOR } from '../index-likelihood.js';
import type { Anchor } from './anchored-path.js';
import { EDGE_NOTICE, isPinnedByEdge } from './edge.js';
import { estimatesAt, componentsOf, recordOutputs, residualsOf } from './estimates.js';
import { fitData } from './fit-data.js';
import { forecastFrom } from './forecast.js';
import { judge } from './judge.js';
import { recordModel, type Model } from './model.js';
import { assumptionsOf, freeParameters } from './parameters.js';
import { predictionsOf } from './predictions.js';
import { curveOf, PRESETS, type PellaTomlinsonSettings } from './settings.js';
import { namedParameters, steeredSearch } from './steer.js';

export function fit(dataSet: DataSet, settings: PellaTomlinsonSettings, options: FitOptions): Assessment {
  const notices = presetNotices(settings);
  const assumptions = assumptionsOf(settings);
  const parameters = freeParameters(assumptions);
  const data = fitData(dataSet, settings, parameters.length, notices);
  const record = (anchor?: Anchor): Model =>
    recordModel(data, assumptions, parameters, settings.indexTiming, anchor);
  const box = {
    lower: parameters.map(({ lower }) => Math.log(lower)),
    upper: parameters.map(({ upper }) => Math.log(upper)),
  };
  const minimum = steeredSearch(
    { model: record(), bounds: box, anchored: record },
    parameters,
    options.search,
  );
  const { model, result } = minimum;
  const { verdict, factor } = judge(minimum, parameters, data.firstYear);

  const outputs = recordOutputs(model, data, assumptions);
  const atMinimum = verdict.status === 'converged' && !options.search?.fixed ? factor : undefined;
  if (atMinimum && isPinnedByEdge(model, result.point, atMinimum)) notices.push(EDGE_NOTICE);
  const estimates = estimatesAt(
    result.point,
    options.standardErrors ? atMinimum : undefined,
    model,
    outputs,
    data,
  );
  data.indices.forEach(({ name }, i) => {
    if (model.likelihoods[i].sigma.value[0] !== SIGMA_FLOOR) return;
    notices.push(`Index ${quote(name)} is fitted almost exactly, so its sigma is held at ${SIGMA_FLOOR}.`);
  });
  return {
    ...verdict,
    objective: result.value,
    maxGradient: result.maxGradient,
    ...estimates,
    ...(options.residuals && {
      residuals: data.indices.flatMap((index, i) => residualsOf(index, model.likelihoods[i])),
      components: componentsOf(model, data),
    }),
    ...(options.withheld && {
      predictions: predictionsOf(options.withheld, dataSet.index ?? [], model, data, settings),
    }),
    ...(options.state && {
      parameters: namedParameters(model, result.point, parameters),
      forecast: forecastFrom(model, estimates.quantities),
    }),
    notices,
  };
}

function presetNotices(settings: PellaTomlinsonSettings): string[] {
  const { preset } = settings;
  const { shape, cmax } = curveOf(settings);
  if (preset === undefined || preset === 'implied') return [];
  const overridden = shape !== PRESETS[preset].shape && cmax !== PRESETS[preset].cmax;
  return overridden ? [`Preset ${quote(preset)} has no effect, since shape and cmax are both given.`] : [];
}
