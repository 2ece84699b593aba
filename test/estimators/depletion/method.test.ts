import { mean, range, sum } from 'd3-array';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fitData } from '../../../src/estimators/depletion/fit-data.js';
import { depletion } from '../../../src/estimators/depletion/index.js';
import { modelFor } from '../../../src/estimators/depletion/model.js';
import { selectivityOf } from '../../../src/estimators/depletion/selectivity.js';
import { between, expectRelative } from '../../support/helpers.js';
import {
  BIOLOGY,
  FLAT,
  fitted,
  M,
  MASS,
  NOISY,
  Q,
  SEASONAL,
  simulated,
  valuesOf,
  VARIANTS,
} from './support.js';

const MODELS = ['catch-rate', 'depletion', 'selectivity', 'f-deviations'];

/** One season's path at a point. */
function pathAt(model, point) {
  const { data } = simulated({ recruits: [1e6] });
  const built = modelFor(fitData(data, depletion.settings.parse({ ...BIOLOGY, model }), []));
  built.value(Float64Array.from(point));
  return built.seasons[0].cohort.path;
}

function curveAt(curve, point) {
  const selectivity = selectivityOf(curve);
  selectivity.update(Float64Array.from(point));
  return [...selectivity.logs].map(Math.exp);
}

describe('the equations', () => {
  const example = [5, Math.log(3), 0, Math.log(1e6), Math.log(0.4)];

  it('give the worked example', () => {
    const { logSeen, logCatch, fishing } = pathAt('selectivity', example);
    expectRelative(fishing.values[3] / 0.4, 0.27259829, 1e-7);
    expectRelative(Math.exp(logSeen.values[3]), 721086.73, 1e-7);
    expectRelative(Math.exp(logSeen.values[6]), 308203.24, 1e-7);
    expectRelative(Math.exp(logSeen.values[11] - fishing.values[11] - M), 18397.413, 1e-7);
    expectRelative(Math.exp(logCatch.values[3]) * MASS[3], 79473.873, 1e-7);
    expectRelative(Math.exp(logCatch.values[6]) * MASS[6], 298403.33, 1e-7);
    const { data } = simulated({ recruits: [1e6], levels: [0.4] });
    expectRelative(valuesOf(fitted(data, { model: 'selectivity' }), 'depletion')[0], 0.050009353, 1e-6);
  });

  it('put selectivity at 0.5 and 0.95, and the dome at 1 on its peak', () => {
    const logistic = curveAt('logistic', example);
    expect(logistic[4]).toBeCloseTo(0.5, 12);
    expect(logistic[7]).toBeCloseTo(0.95, 12);
    const dome = curveAt('dome', [6, Math.log(2), Math.log(3)]);
    [dome[3], dome[8]].forEach((s) => expect(s).toBeCloseTo(Math.exp(-0.5), 12));
    expect(dome[5]).toBe(1);
  });

  it('account for every fish, and let the numbers only fall', () => {
    fc.assert(
      fc.property(fc.array(between(-6, 1), { minLength: 12, maxLength: 12 }), (logFishing) => {
        const { logSeen, logCatch, fishing } = pathAt('f-deviations', [...example, ...logFishing]);
        const numbers = [...logSeen.values].map(Math.exp);
        numbers.push(numbers[11] * Math.exp(-fishing.values[11] - M));
        range(12).forEach((step) => expect(numbers[step + 1]).toBeLessThan(numbers[step]));
        const deaths = sum(
          range(12),
          (step) => Math.exp(logCatch.values[step]) * (1 + M / fishing.values[step]),
        );
        expectRelative(numbers[12] + deaths, 1e6, 1e-10);
      }),
      { numRuns: 20 },
    );
  });

  it('nest: a full curve is the depletion model, and no deviations the selectivity model', () => {
    const same = (left, right) =>
      ['logSeen', 'logCatch'].forEach((track) =>
        left[track].values.forEach((value, step) => expect(value).toBeCloseTo(right[track].values[step], 10)),
      );
    same(pathAt('selectivity', example.with(0, -100)), pathAt('depletion', example.slice(2)));
    const onCurve = curveAt('logistic', example).map((s) => Math.log(0.4 * s));
    same(pathAt('f-deviations', [...example, ...onCurve]), pathAt('selectivity', example));
  });
});

describe('fits', () => {
  it.each(Object.entries(VARIANTS))(
    'return the parameters of noise-free data: %s',
    (_, [settings, truths]) => {
      const { data, truth } = simulated(truths);
      const fit = fitted(data, settings);
      expect(fit.status).toBe('converged');
      expect(fit.objective).toBeLessThan(1e-10);
      expectRelative(fit.quantities['q:cpue'].estimate, Q, 1e-6);
      for (const name of ['recruits', 'depletion', 'season_f'])
        valuesOf(fit, name).forEach((value, season) => expectRelative(value, truth[name][season], 1e-5));
      expectRelative(valuesOf(fit, 'f:Jan')[1], truth.fishing[1][6], 1e-5);
    },
  );

  it('make catch-rate an ordinary regression, with F in the seven months of the window', () => {
    const { data } = simulated({ ...NOISY, recruits: [1e6] });
    const logs = data.index.slice(3, 10).map(({ value }) => Math.log(value));
    const z = -sum(logs, (log, i) => (i - 3) * log) / 28;
    const { series } = fitted(data, { model: 'catch-rate' });
    expectRelative(series.z[0].estimate, 12 * z, 1e-7);
    expectRelative(series.z[0].se, (12 * 0.2) / Math.sqrt(28), 1e-7);
    expectRelative(series.initial_index[0].estimate, Math.exp(mean(logs) + 6 * z), 1e-7);
    expectRelative(series.depletion[0].estimate, Math.exp(-7 * (z - M)), 1e-7);
    expect(series.recruits).toBeUndefined();
  });

  it('trade M for F and recruits without any change of fit', () => {
    const { data } = simulated({ recruits: [1e6], levels: [0.4], pattern: FLAT });
    const fit = fitted(data, { model: 'depletion', naturalMortality: 12 * 0.2 });
    expect(fit.objective).toBeLessThan(1e-12);
    expectRelative(valuesOf(fit, 'f:Oct')[0], 0.28333, 2e-5);
    expectRelative(valuesOf(fit, 'recruits')[0], 1411765, 1e-6);
  });

  it('fit the index best by catch-rate, and leave deviations that sum to zero in each season', () => {
    fc.assert(
      fc.property(fc.integer(), (seed) => {
        const { data } = simulated({ ...NOISY, seed });
        const [first, second, , fourth] = MODELS.map((model) => fitted(data, { model }, { state: true }));
        expect(first.objective).toBeLessThanOrEqual(second.components['index:cpue']);
        const { parameters, series } = fourth;
        const curve = curveAt('logistic', [parameters.get('a50'), parameters.get('ln (a95 - a50)')]);
        const monthly = Object.keys(series).filter((name) => name.startsWith('f:'));
        for (const season of range(3)) {
          const logs = monthly.map((name, step) => Math.log(series[name][season].estimate / curve[step]));
          expect(Math.abs(sum(logs) - 12 * parameters.get(`ln F ${2000 + season}`))).toBeLessThan(5e-7);
        }
      }),
      { numRuns: 8 },
    );
  });

  it.each(MODELS)('follow the scale of the catch and of the index: %s', (model) => {
    const { data } = simulated(NOISY);
    const fit = fitted(data, { model });
    fc.assert(
      fc.property(between(-12, 12), between(-12, 12), (logCatch, logIndex) => {
        const [c, k] = [Math.exp(logCatch), Math.exp(logIndex)];
        const scaled = fitted(
          {
            catch: data.catch.map((row) => ({ ...row, catch: c * row.catch })),
            index: data.index.map((row) => ({ ...row, value: k * row.value })),
          },
          { model },
        );
        const [name, factor] = model === 'catch-rate' ? ['initial_index', k] : ['recruits', c];
        expectRelative(valuesOf(scaled, name)[1], factor * valuesOf(fit, name)[1], 1e-6);
        expectRelative(valuesOf(scaled, 'season_f')[1], valuesOf(fit, 'season_f')[1], 1e-6);
        if (model !== 'catch-rate')
          expectRelative(
            scaled.quantities['q:cpue'].estimate,
            (k / c) * fit.quantities['q:cpue'].estimate,
            1e-6,
          );
      }),
      { numRuns: 4 },
    );
  });

  it.each([
    ['catch-rate', 0.144, undefined, 0.383, 0.077],
    ['depletion', 0.174, 0.618, 0.335, 0.024],
    ['selectivity', 0.134, 0.198, 0.447, 0.017],
    ['f-deviations', 0.055, 0.003, 0.359, 0.08],
  ])('reproduce the noise-free findings under seasonal effort: %s', (model, index, caught, f, depleted) => {
    const fit = fitted(simulated({ pattern: SEASONAL }).data, { model });
    const spread = (table) =>
      Math.sqrt(
        mean(
          fit.residuals.filter((row) => row.table === table),
          ({ observed, predicted }) => Math.log(observed / predicted) ** 2,
        ),
      );
    const window = ['Oct', 'Nov', 'Dec', 'Jan', 'Feb', 'Mar', 'Apr'];
    expect(spread('index')).toBeCloseTo(index, 3);
    if (caught) expect(spread('catch')).toBeCloseTo(caught, 3);
    expect(mean(window.flatMap((month) => valuesOf(fit, `f:${month}`)))).toBeCloseTo(f, 3);
    expect(mean(valuesOf(fit, 'depletion'))).toBeCloseTo(depleted, 3);
  });
});
