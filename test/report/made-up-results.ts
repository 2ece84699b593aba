import { cross, range } from 'd3-array';
import { randomLcg, randomNormal } from 'd3-random';
import { BiasAccumulator } from '../../src/statistics/bias-accumulator.js';

/**
 * Results from noise about a known bias. Each estimator is { bias, sd, failEvery, quantities, series }, and its
 * bias is a number or a function of the cell and year.
 */
export function madeUpResults({
  vary = {},
  estimators = { a: {} },
  replicates = 20,
  years = 5,
  name = 'trial',
} = {}) {
  const normal = randomNormal.source(randomLcg(0.5))();
  const grid = cross([0], ...Object.values(vary), (_, ...values) => values);
  const cells = grid.map((values, i) => ({
    scenario: i + 1,
    varied: Object.fromEntries(Object.keys(vary).map((path, k) => [path, values[k]])),
  }));
  const failures = [];
  const bias = cross(cells, Object.entries(estimators)).flatMap(([{ scenario }, [estimator, settings]]) => {
    const {
      bias = 0.1,
      sd = 0,
      failEvery = Infinity,
      quantities = ['msy'],
      series = ['biomass', 'b_bmsy'],
    } = settings;
    const targets = [
      ...quantities.map((quantity) => ({ quantity, year: null })),
      ...cross(series, range(1975, 1975 + years), (quantity, year) => ({ quantity, year })),
    ];
    const accumulator = new BiasAccumulator(scenario, estimator);
    for (let replicate = 1; replicate <= replicates; replicate++) {
      const noise = Math.exp(sd * normal());
      const values = targets.flatMap(({ year }) => {
        const estimate = (1 + (typeof bias === 'function' ? bias(scenario, year) : bias)) * noise;
        return [1, estimate, 0.2 * estimate];
      });
      if (replicate % failEvery === 0) accumulator.addFailed();
      else accumulator.addConverged(targets, Float64Array.from(values));
    }
    const count = Math.floor(replicates / failEvery);
    if (count > 0) {
      failures.push({
        scenario,
        estimator,
        status: 'on-bound',
        count,
        firstReplicate: failEvery,
        message: 'K is at its upper bound',
      });
    }
    return accumulator.rows();
  });
  const manifest = {
    ...{ formatVersion: 1, productVersion: '0.1.0', nodeVersion: '20.0.0', scenarioHash: 'abc123' },
    ...{ name, seed: 7, replicates, scenario: { name, vary }, cells: [] },
  };
  return { manifest, cells, bias, failures, notices: [] };
}
