// The indices beside their fitted values, at the last replay.
import { rollup, sum } from 'd3-array';
import type { IndexRecord } from '../../data/data-set.js';
import { dot } from '../../numerics/vectors.js';
import type { Residual } from '../assessment.js';
import type { Model } from './model.js';
import type { TunedSeries } from './tuning.js';

interface FittedSeries {
  readonly series: TunedSeries;
  /** q P in each year, counted from the first. */
  readonly predicted: Float64Array;
  readonly standardised: Float64Array;
}

function fittedSeries({ tunings }: Model): FittedSeries[] {
  return tunings.flatMap(({ tuning, abundance, effects, standardised }) => {
    const logCatchability = effects();
    let end = 0;
    return tuning.series.map((series, k) => ({
      series,
      predicted: abundance[k].value.map((fish) => fish * Math.exp(logCatchability[series.catchability])),
      standardised: standardised.value.subarray(end, (end += series.years.length)),
    }));
  });
}

export function residualsOf(model: Model, firstYear: number): Residual[] {
  return fittedSeries(model).flatMap(({ series: { name, years, values }, predicted, standardised }) =>
    years.map((year, i) => ({
      table: 'index',
      name,
      year,
      observed: values[i],
      predicted: predicted[year - firstYear],
      residual: standardised[i],
    })),
  );
}

export function componentsOf({ terms }: Model): Record<string, number> {
  return Object.fromEntries(
    rollup(
      terms,
      (named) => sum(named, ([, { value }]) => dot(value, value) / 2),
      ([name]) => name,
    ),
  );
}

/** A single month has no prediction, since the model has no seasons. */
export function predictionsOf(
  model: Model,
  withheld: readonly IndexRecord[],
  firstYear: number,
): (number | null)[] {
  const fitted = fittedSeries(model);
  return withheld.map(({ index, zone, year, month }) => {
    const own = fitted.find(
      ({ series }) =>
        series.index === index && series.zone === zone && !series.monthly && series.covers(year),
    );
    return own && month === undefined && year - firstYear in own.predicted
      ? own.predicted[year - firstYear]
      : null;
  });
}
