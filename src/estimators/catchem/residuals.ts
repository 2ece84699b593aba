// The data beside their fitted values, at the model's last replay.
import type { IndexRecord } from '../../data/data-set.js';
import type { Residual } from '../assessment.js';
import { seenBy, type Model } from './model.js';

export function residualsOf(model: Model): Residual[] {
  return [...catchResiduals(model), ...indexResiduals(model), ...ageResiduals(model)];
}

function catchResiduals({ problem, predictedCatches }: Model): Residual[] {
  return problem.catches.map(({ year, fleet, observed, variance }, i) => {
    const predicted = predictedCatches.value[i];
    const scale = problem.settings.catchVariance === 'expected' ? predicted / observed : 1;
    const residual = (observed - predicted) / Math.sqrt(scale * variance);
    return {
      table: 'catch',
      name: problem.fleets[fleet].name,
      year: problem.years[year],
      observed,
      predicted,
      residual,
    };
  });
}

function indexResiduals({ problem, indexFits }: Model): Residual[] {
  return problem.indices.flatMap(({ source, views, values, sds }, index) =>
    views.map(({ year }, i) => {
      const logRatio = indexFits[index].residuals[i];
      return {
        table: 'index',
        name: source,
        year: problem.years[year],
        observed: values[i],
        predicted: values[i] * Math.exp(-logRatio),
        residual: logRatio / sds[i],
      };
    }),
  );
}

/** Pearson residuals of the shares, at the sample size that the fit uses. */
function ageResiduals(model: Model): Residual[] {
  const { samples, years, biology } = model.problem;
  const byAge = new Float64Array(biology.ages.length);
  return samples.flatMap((sample) => {
    const total = seenBy(model, sample, sample.timing, byAge);
    return biology.ages.flatMap((age, i) => {
      const [observed, predicted] = [sample.counts[i] / sample.size, byAge[i] / total];
      if (!(predicted > 0 && predicted < 1)) return [];
      const residual = (observed - predicted) / Math.sqrt((predicted * (1 - predicted)) / sample.size);
      return {
        table: 'ages',
        name: sample.name,
        year: years[sample.year],
        class: age,
        observed,
        predicted,
        residual,
      };
    });
  });
}

/** Null for a monthly value, a year outside the fit, or an index that has no q there. */
export function predictionOf(model: Model, { index, zone, year, month }: IndexRecord): number | null {
  const { indices, years, biology } = model.problem;
  const source = zone === undefined ? index : `${index}:${zone}`;
  for (const [position, series] of indices.entries()) {
    const view = series.source === source && month === undefined ? series.viewIn(year - years[0]) : undefined;
    if (!view) continue;
    const seen = seenBy(model, view, series.timing, new Float64Array(biology.ages.length));
    if (seen > 0) return seen * Math.exp(model.indexFits[position].logCatchability.value[0]);
  }
  return null;
}
