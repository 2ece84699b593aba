import { sum } from 'd3-array';
import { UNNAMED_FLEET, type IndexRecord } from '../../data/data-set.js';
import type { Residual } from '../assessment.js';
import { dateOf, isDated, seasonOf, stepOf } from './calendar.js';
import type { FitData } from './fit-data.js';
import type { Model } from './model.js';
import { seriesName } from './monthly-indices.js';
import type { Observation } from './seasons.js';

/** Each index in order of time, then the catch, in the units of their tables. */
export function residualsOf({ seasons }: Model, { indices, assumptions }: FitData): Residual[] {
  const rows = seasons.flatMap(({ season: { year, values, fittedCatches }, residuals }) => {
    const row = (
      table: string,
      name: string,
      { step, reported, sd }: Observation,
      term: number,
    ): Residual => ({
      table,
      name,
      ...dateOf(year, step, assumptions.firstMonth),
      observed: reported,
      predicted: reported * Math.exp(-sd * residuals[term]),
      residual: residuals[term],
    });
    return [
      ...values.map((value, i) => row('index', value.index, value, i)),
      ...fittedCatches.map((caught, i) => row('catch', UNNAMED_FLEET, caught, values.length + i)),
    ];
  });
  return [
    ...indices.flatMap((index) => rows.filter(({ table, name }) => table === 'index' && name === index.name)),
    ...rows.filter(({ table }) => table === 'catch'),
  ];
}

/** JI for each index, JC and JE, as far as the model has them. */
export function componentsOf({ seasons }: Model): Record<string, number> {
  const components: Record<string, number> = {};
  for (const { season, cohort, residuals } of seasons) {
    const names = [
      ...season.values.map(({ index }) => `index:${index}`),
      ...season.fittedCatches.map(() => 'catch'),
      ...cohort.deviating.map(() => 'deviations'),
    ];
    names.forEach((name, term) => (components[name] = (components[name] ?? 0) + residuals[term] ** 2 / 2));
  }
  return components;
}

/** Whether twice the objective lies far beyond the chi-squared that the assumed sds imply. */
export function isMisfit({ seasons }: Model, objective: number, parameters: number): boolean {
  const freedom = Math.max(1, sum(seasons, ({ residuals }) => residuals.length) - parameters);
  return 2 * objective > freedom + 5 * Math.sqrt(2 * freedom);
}

/** Null outside the fitted indices, seasons and window. */
export function predictionOf(record: IndexRecord, { seasons }: Model, data: FitData): number | null {
  const { firstMonth, window } = data.assumptions;
  const index = data.indices.find(({ name }) => name === seriesName(record));
  if (!index || !isDated(record)) return null;
  const step = stepOf(record.month, firstMonth);
  const fitted = seasons.find(({ season }) => season.year === seasonOf(record, firstMonth));
  if (!fitted || step < window[0] || step > window[1] || step >= fitted.season.months) return null;
  return Math.exp(fitted.logIndex(index.name, step)) * (index.inMass ? data.massIn(record.month) : 1);
}
