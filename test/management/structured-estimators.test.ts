import { describe, expect, test } from 'vitest';
import { replicateRunner } from '../../src/harness/replicate.js';
import { expectRelative } from '../support/helpers.js';

const STOCK = {
  ages: [1, 8],
  naturalMortality: 0.3,
  growth: { linf: 100, k: 0.25, t0: -0.5, cv: 0.08 },
  lengthClasses: { from: 10, to: 110, width: 5 },
  mass: { a: 1e-5, b: 3 },
  maturity: { type: 'logistic', a50: 3, a95: 4 },
  recruitment: { steepness: 0.8 },
  fleets: { trawl: { selectivity: { type: 'logistic', a50: 2, a95: 3.5 } } },
  history: { firstYear: 1981, years: 20, fishing: { type: 'one-way', peak: 2.5 } },
};
const GOOD_DATA = {
  catch: { cv: 0.001 },
  indices: { trawl: { cv: 0.005, withoutFishing: true } },
  ages: { trawl: { sampleSize: 1e5 } },
  lengths: { trawl: { sampleSize: 1e5 } },
};
const rule = { type: 'hockey-stick', target: 0.8, limit: 0.6, floor: 0 };

// Size VPA lets recruits that it cannot yet see rest on their mean, so it is the less exact.
describe.each([
  ['catchem', 0.04],
  ['size-vpa', 0.12],
])('%s with good data', (estimator, tolerance) => {
  test.each([
    {},
    { dataLag: 2, managementLag: 1 },
    { dataLag: { ages: 3, lengths: 3 } },
    { dataLag: { catch: 2 } },
  ])('closes a depleted fishery, reopens it and tracks the truth under %j', (lags) => {
    const scenario = {
      operatingModel: STOCK,
      observation: GOOD_DATA,
      estimators: { [estimator]: {} },
      management: { years: 8, interval: 2, ...lags, procedures: { only: { estimator, rule } } },
    };
    const [{ decisions }] = replicateRunner(scenario, 1)(1).closedLoop.projections;
    expect(decisions.map(({ advice }) => advice > 0)).toEqual([false, true, true, true]);
    for (const { fallback, estimatedState, trueState } of decisions) {
      expect(fallback).toBe(false);
      expectRelative(estimatedState, trueState, tolerance);
    }
  });
});
