// Every datum's term in the objective is a function g of one log total, L = ln sum_a weight S N h, plus ln f or ln q.
import { FIXED } from './curve.js';
import type { Model } from './model.js';
import type { View } from './observations.js';
import type { Timing } from './settings.js';
import type { Variables } from './variables.js';

export interface Sighting {
  readonly view: View;
  readonly timing: Timing;
  /** The variable that is added to L, if any. */
  readonly scale: number;
  /** g' and g'' at the last gradient, or as they would be at a perfect fit. */
  readonly slope: (exact: boolean) => number;
  readonly bend: (exact: boolean) => number;
}

export function sightingsByYear(model: Model, { logCatchability }: Variables): Sighting[][] {
  const { years, fleets, catches, samples, indices, settings } = model.problem;
  const byYear = years.map((): Sighting[] => []);
  const { value: predicted, adjoint: perCatch } = model.predictedCatches;
  catches.forEach((view, i) => {
    const { year, fleet, observed, variance } = view;
    byYear[year].push({
      view,
      timing: 'mean',
      scale: model.parameters.effort.slots[year * fleets.length + fleet],
      slope: (exact) => (exact ? perCatch[i] * predicted[i] : 0),
      bend(exact) {
        if (!exact) return (observed * observed) / variance;
        return settings.catchVariance === 'expected'
          ? (observed * (observed ** 2 / predicted[i] + predicted[i])) / (2 * variance)
          : predicted[i] * (perCatch[i] + predicted[i] / variance);
      },
    });
  });
  // The multinomial term is n L, less a part that is linear in ln S and ln(N h).
  for (const view of samples) {
    byYear[view.year].push({
      view,
      timing: view.timing,
      scale: FIXED,
      slope: () => view.size,
      bend: () => 0,
    });
  }
  indices.forEach(({ views, timing, sds }, index) => {
    const { residuals } = model.indexFits[index];
    views.forEach((view, i) => {
      byYear[view.year].push({
        view,
        timing,
        scale: logCatchability[index],
        slope: (exact) => (exact ? -residuals[i] / sds[i] ** 2 : 0),
        bend: () => 1 / sds[i] ** 2,
      });
    });
  });
  return byYear;
}
