import type { DataSet } from '../../data/data-set.js';
import { cholesky } from '../../numerics/cholesky.js';
import { hessian } from '../../numerics/hessian.js';
import type { Assessment } from '../assessment.js';
import type { FitOptions } from '../estimator.js';
import { judgeFit } from '../fit-status.js';
import { SIGMA_FLOOR } from '../index-likelihood.js';
import type { Anchor } from './anchored-path.js';
import { FLOOR } from './dynamics.js';
import { EDGE_NOTICE, isPinnedByEdge } from './edge.js';
import { estimatesAt, recordOutputs, residualsOf } from './estimates.js';
import { fitData } from './fit-data.js';
import { recordModel, type Model } from './model.js';
import { assumptionsOf, freeParameters } from './parameters.js';
import { search } from './search.js';
import { curveOf, PRESETS, type PellaTomlinsonSettings } from './settings.js';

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
  const { model, bounds, result } = search({ model: record(), bounds: box, anchored: record }, parameters);

  // The Hessian is always computed, so that asking for standard errors cannot change the status.
  const factor = cholesky(hessian(model.objective, result.point), parameters.length);
  model.tape.forward(result.point);
  const verdict = judgeFit({
    result,
    bounds,
    describeBound: (parameter, side) => parameters[parameter].onBound[side],
    catchPenalty: describePenalty(model, data.firstYear),
    hessian: { factor },
  });

  const outputs = recordOutputs(model, data, assumptions);
  const atMinimum = verdict.status === 'converged' ? factor : undefined;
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
    notices.push(`Index "${name}" is fitted almost exactly, so its sigma is held at ${SIGMA_FLOOR}.`);
  });
  return {
    ...verdict,
    objective: result.value,
    maxGradient: result.maxGradient,
    ...estimates,
    ...(options.residuals && {
      residuals: data.indices.flatMap((index, i) => residualsOf(index, model.likelihoods[i])),
    }),
    notices,
  };
}

function presetNotices(settings: PellaTomlinsonSettings): string[] {
  const { preset } = settings;
  const { shape, cmax } = curveOf(settings);
  if (preset === undefined || preset === 'implied') return [];
  const overridden = shape !== PRESETS[preset].shape && cmax !== PRESETS[preset].cmax;
  return overridden ? [`Preset "${preset}" has no effect, since shape and cmax are both given.`] : [];
}

function describePenalty({ left }: Model, firstYear: number): string | undefined {
  const year = left.findIndex((share) => share < FLOOR);
  if (year < 0) return undefined;
  return (
    `The best fit cannot take the catch of ${firstYear + year}, which leaves under ${100 * FLOOR}% of K. ` +
    'Check that catch, or try another shape, cmax or initialDepletion.'
  );
}
