import { sum } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { conditioned } from '../../../src/estimators/fasst/conditioned.js';
import { COMPONENTS, modelOf, startOf } from '../../../src/estimators/fasst/model.js';
import { outputsOf } from '../../../src/estimators/fasst/outputs.js';
import { trueValue } from '../../../src/operating-models/truth.js';
import { override } from '../../../src/settings/override.js';
import { expectRelative } from '../../support/helpers.js';
import { historyOf } from '../../support/simulation.js';
import { miniature, ORNATE } from './support.js';

const known = { catchability: 'known' };
/** With growth fixed, the substeps are the operating model's. */
const AT_TRUTH = {
  startOffset: 0,
  spinUpYears: 45,
  growth: { linf: 'known', k: 'known' },
  recruitment: { r0: 'known' },
  fleets: { hook: known, net: known },
};

function evaluated(data, settings, pointOf = startOf) {
  const model = modelOf(data, settings);
  const outputs = outputsOf(model);
  model.tape.forward(pointOf(model));
  const components = Object.fromEntries(COMPONENTS.map((name, at) => [name, model.components[at].value[0]]));
  const residuals = model.terms.flatMap((term) => term.residuals?.() ?? []);
  return { model, outputs, components, residuals };
}

function expectSeries({ series }, truth, tolerance) {
  for (const [name, { value }] of Object.entries(series))
    value.forEach((estimate, year) =>
      expectRelative(estimate, trueValue(truth, name, 2001 + year), tolerance),
    );
}

describe.each([
  ['every feature', ORNATE, {}],
  [
    'Strang splitting, a fished start, and pooled yearly data in numbers',
    {
      scheme: { splitting: 'strang' },
      history: { initialF: 'first-year' },
      fleets: { hook: { zones: { north: 1, south: 3 } } },
    },
    { catch: { monthly: false, byZone: false, unit: 'numbers' }, effort: { monthly: false, byZone: false } },
  ],
])('at the true parameters, with %s', (_, stock, observation) => {
  const { data, truth, assumed } = miniature(stock, observation);
  const zones = stock === ORNATE ? { south: { growth: { linf: 'known' } } } : {};
  const { model, outputs, residuals } = evaluated(data, assumed({ ...AT_TRUTH, zones }));
  const rowsOf = (table) => residuals.filter((row) => row.table === table);

  test('the stock and its catches are those of the operating model', () => {
    expectSeries(outputs, truth, 1e-5);
    expect(rowsOf('catch').length).toBe(data.catch.filter((record) => record.catch > 0).length);
    for (const { observed, predicted } of rowsOf('catch')) expectRelative(predicted, observed, 1e-5);
  });

  test('lengths and tag returns differ from their predictions by sampling error', () => {
    for (const { observed, predicted } of rowsOf('lengths'))
      expect(Math.abs(observed - predicted)).toBeLessThan(2e-3);
    expect(rowsOf('tags').length).toBe(24);
    for (const { residual } of rowsOf('tags')) expect(Math.abs(residual)).toBeLessThan(4);
  });

  test('written as an operating model, it gives the same stock again', () => {
    const { operatingModel } = conditioned(model, outputs.initialF.value[0]);
    expectSeries(outputs, historyOf(operatingModel).truth, 1e-4);
  });
});

test('fitted walks are written into the operating model, which runs in the age-size form too', () => {
  const { data, assumed } = miniature({ scheme: { limiter: 'upwind' } });
  const walk = { sd: 0.2, step: 20 };
  const drifting = {
    naturalMortalityWalk: walk,
    fleets: { hook: { selectivityWalk: { ...walk, blockYears: 2 }, powerWalk: { sd: 0.1 } } },
  };
  const { model, outputs } = evaluated(data, assumed(override(AT_TRUTH, drifting)), (own) =>
    startOf(own).map(
      (value, index) => value + (own.parameters.list[index].prior ? 0.2 * Math.sin(index) : 0),
    ),
  );
  expectSeries(outputs, historyOf({ ...conditioned(model, 0).operatingModel, form: 'age-size' }).truth, 1e-4);
});

test('merged zones are the limit of infinite mixing', () => {
  const { data, truth, assumed } = miniature({
    movement: { strait: { rate: [1e5, 1e5] } },
    recruitment: { steepness: 1 },
    scheme: { limiter: 'upwind' },
    fleets: { hook: { fishing: [0.06, 0.16, 0.1] }, net: { fishing: [0.05, 0.02, 0.06] } },
  });
  const { model, outputs, residuals } = evaluated(
    data,
    assumed({ ...AT_TRUTH, merge: { sea: ['north', 'south'] } }),
  );
  // The operating model mixes once a month, so its zones part a little while they are fished.
  expectSeries(outputs, truth, 2e-3);
  for (const { observed, predicted } of residuals.filter(({ table }) => table === 'catch'))
    expectRelative(predicted, observed, 5e-3);
  expectSeries(outputs, historyOf(conditioned(model, 0).operatingModel).truth, 1e-4);
});

describe('the components', () => {
  const otoliths = { hook: { sampleSize: 1e5, months: [2], years: [2002, 2002] } };
  const { data, assumed } = miniature({}, { otoliths });
  const at = (settings, records = data, pointOf = startOf) =>
    evaluated(records, assumed(override(AT_TRUTH, { spinUpYears: 9, ...settings })), pointOf);
  const nl = (x, sd) => Math.log(sd) + x ** 2 / (2 * sd ** 2) + 0.5 * Math.log(2 * Math.PI);
  const { components, residuals } = at({ otoliths: { likelihood: 'gaussian', sd: 7 } });

  test('catch is lognormal, and lengths are robust normal', () => {
    const rows = (table) => residuals.filter((row) => row.table === table);
    const catches = sum(
      rows('catch'),
      ({ observed, predicted }) => nl(Math.log(observed / predicted), 0.02) + Math.log(observed),
    );
    expectRelative(components.catch, catches, 1e-10);
    const lengths = sum(rows('lengths'), ({ observed, predicted }) => {
      const variance = (observed * (1 - observed) + 1 / 12) / 1000;
      return (
        0.5 * Math.log(2 * Math.PI * variance) -
        Math.log(Math.exp(-((observed - predicted) ** 2) / (2 * variance)) + 0.01)
      );
    });
    expectRelative(components.lengths, lengths, 1e-10);
  });

  test('Gaussian otoliths lie about the von Bertalanffy curve', () => {
    const expected = sum(data.otoliths, ({ length, age, count, plusGroup }) =>
      plusGroup ? 0 : count * nl(length + 5 - 85 * (1 - Math.exp(-0.9 * age)), 7),
    );
    expectRelative(components.otoliths, expected, 1e-6);
  });

  test("ages given length have the chances of the operating model's age-size form", () => {
    const cost = (records) => at({}, { ...data, otoliths: records }).components.otoliths;
    const atLength = (length) =>
      sum(data.otoliths, (record) => (record.length === length ? record.count : 0));
    const saturated = -sum(data.otoliths, ({ count, length }) => count * Math.log(count / atLength(length)));
    // The deviance is chi-squared on about as many degrees of freedom as there are cells.
    const deviance = 2 * (cost(data.otoliths) - saturated);
    expect(deviance).toBeGreaterThan(0);
    expect(deviance).toBeLessThan(1.5 * data.otoliths.length);
    const older = data.otoliths.map((record) =>
      record.plusGroup ? record : { ...record, age: record.age + 1 / 12 },
    );
    expect(2 * (cost(older) - saturated)).toBeGreaterThan(3 * data.otoliths.length);
  });

  test('tags are Poisson, and cells without returns count', () => {
    // One zone's fleet takes F = 0.6/2 a year at all lengths, so the returns have a closed form.
    const flat = { type: 'table', lengths: [0], values: [1] };
    const release = {
      group: 'upper',
      event: 'release',
      year: 2001,
      month: 1,
      zone: 'south',
      length: 50,
      width: 10,
      count: 100,
      monthsFollowed: 1,
    };
    const back = { ...release, event: 'return', fleet: 'hook', length: 0, width: 120, count: 3 };
    const settings = { movement: { strait: { rate: 0 } }, fleets: { hook: { selectivity: flat } } };
    const [f, z] = [0.3, 0.3 + 1.5 + 0.1];
    const lambda = 100 * 0.7 * (f / z) * (1 - Math.exp(-z / 12));
    expectRelative(at(settings, { ...data, otoliths: [], tags: [release] }).components.tags, lambda, 1e-9);
    expectRelative(
      at(settings, { ...data, otoliths: [], tags: [release, back] }).components.tags,
      lambda - 3 * Math.log(lambda) + Math.log(6),
      1e-8,
    );
  });

  test('deviations and priors cost what their densities say, times their weights', () => {
    const { components: costs } = at(
      {
        fleets: { net: { effortDeviations: { sd: 0.2 } } },
        recruitment: { sd: 0.3 },
        naturalMortality: { prior: { centre: 1, sd: 0.5 } },
        naturalMortalityWalk: { sd: 0.1, step: 50 },
        weights: { recruitment: 2, tags: 0 },
      },
      { ...data, otoliths: [] },
      (model) =>
        startOf(model).map((value, index) =>
          model.parameters.list[index].name.startsWith('ln ') ? value : 0.2,
        ),
    );
    expectRelative(costs.catchability, 36 * -0.17093754, 1e-7);
    expectRelative(costs.recruitment, 2 * 3 * nl(0.2, 0.3), 1e-12);
    expectRelative(costs.naturalMortality, 2 * nl(0.2, 0.1), 1e-12);
    expectRelative(costs.priors, nl(Math.log(1.5), 0.5), 1e-12);
    expect([costs.tags, costs.otoliths]).toEqual([0, 0]);
  });
});
