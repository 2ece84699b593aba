import fc from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { between, expectRelative } from '../support/helpers.js';
import {
  catchRecords,
  fit,
  HIGH,
  indexRecords,
  LOW,
  ONE_WAY,
  project,
  simulate,
  TWO_WAY,
  twoIndices,
  wobble,
} from './production-data.js';

const timings = fc.constantFrom('mid-catch', 'year-start', 'year-mean');
const ALL_FREE = { shape: 'estimate', initialDepletion: 'estimate' };

/** The profile objective from the plain equations, with K in thousands. Infinite where the stock collapses. */
function plainObjective(data, capacity, curve) {
  const path = project(
    data.catch.map((row) => row.catch / capacity),
    curve,
  );
  if (!path.every(({ biomass }, t) => biomass - data.catch[t].catch / capacity > 1)) return Infinity;
  const logs = data.index.map(({ value }, t) => Math.log(value / path[t].seen));
  const mean = logs.reduce((a, b) => a + b) / 30;
  return 15 * Math.log(logs.reduce((total, value) => total + (value - mean) ** 2, 0) / 30) + 15;
}

describe('estimates', () => {
  test('both of Table A2 fit a noise-free high stock, at very different sizes', () => {
    const data = simulate(ONE_WAY, HIGH);
    const [high, low] = [fit(data, { preset: 'high' }), fit(data, { preset: 'low' })];
    expect([high.status, low.status]).toEqual(['converged', 'converged']);
    expect(high.quantities.K.estimate).toBeCloseTo(1000, 4);
    expect(high.quantities['q:cpue'].estimate).toBeCloseTo(0.002, 9);
    expect(high.notices).toEqual([expect.stringContaining('sigma is held at')]);
    expect(low.quantities.K.estimate).toBeCloseTo(2034.3, 1);
    expect(low.quantities.msy.estimate).toBeCloseTo(101.7, 1);
    expect(low.quantities['sigma:cpue'].estimate).toBeCloseTo(0.011, 3);
  });

  test.each([
    [{ ...HIGH, indexTiming: 'mid-catch' }, 0.41486721, 0.36156147],
    [{ ...LOW, indexTiming: 'mid-catch' }, 0.46705067, 0.10705477],
    [{ ...HIGH, indexTiming: 'year-start' }, 0.26486721, 0.15 / 0.26486721],
    [{ ...LOW, indexTiming: 'year-mean' }, 0.41705067, 0.05 / 0.41705067],
  ])('reference points and status follow the timing for %j', (truth, depletionAtMsy, umsy) => {
    const catches = ONE_WAY.map((mass) => mass / 2);
    const { quantities, series } = fit(simulate(catches, truth), truth);
    expectRelative(quantities.bmsy.estimate, 1000 * depletionAtMsy, 1e-6);
    expectRelative(quantities.umsy.estimate, umsy, 1e-6);
    const { biomass } = project(catches, truth)[29];
    const last = {
      biomass,
      b_k: biomass / 1000,
      b_bmsy: biomass / 1000 / depletionAtMsy,
      harvest_rate: 75 / biomass,
      u_umsy: 75 / biomass / umsy,
    };
    expect(Object.keys(series)).toEqual(Object.keys(last));
    for (const [name, rows] of Object.entries(series)) {
      expect(rows.at(-1).year).toBe(2010);
      expectRelative(rows.at(-1).estimate, last[name], 1e-6);
    }
  });

  test('all four parameters come back from noise-free data', () => {
    const property = fc.property(
      between(0.6, 3),
      between(0.12, 0.18),
      between(0.6, 1.1),
      timings,
      (shape, cmax, initialDepletion, indexTiming) => {
        const data = simulate(TWO_WAY, { shape, cmax, initialDepletion, indexTiming });
        const { status, quantities } = fit(data, { ...ALL_FREE, indexTiming });
        expect(status).toBe('converged');
        const expected = { K: 1000, shape, cmax, initial_depletion: initialDepletion };
        for (const [name, value] of Object.entries(expected))
          expectRelative(quantities[name].estimate, value, 1e-5);
      },
    );
    fc.assert(property, { numRuns: 8 });
  });

  // Objective, then estimate and standard error of K, MSY and the last biomass, from TMB 1.9 and nlminb.
  test.each([
    [ALL_FREE, -104.4564928, [974.36795, 71.22031], [101.31619, 1.614079], [847.90945, 27.3698]],
    [
      { shape: 1, indexTiming: 'year-mean' },
      -90.6077101,
      [1119.96933, 60.69608],
      [110.52252, 2.885433],
      [898.79963, 41.23899],
    ],
    [
      { shape: 'estimate', cmax: 0.1, indexTiming: 'year-start' },
      -97.1387709,
      [1050.15715, 19.0807],
      [105.01572, 1.90807],
      [909.57679, 15.94588],
    ],
  ])('%j agrees with TMB on two indices', (settings, objective, ...expected) => {
    const { status, quantities, series, ...result } = fit(twoIndices(), settings);
    expect(status).toBe('converged');
    expect(result.objective).toBeCloseTo(objective, 6);
    [quantities.K, quantities.msy, series.biomass.at(-1)].forEach(({ estimate, se }, i) => {
      expectRelative(estimate, expected[i][0], 1e-5);
      expectRelative(se, expected[i][1], 0.01);
    });
  });

  test('no point of a dense grid beats the fit', () => {
    const histories = fc.constantFrom(ONE_WAY, TWO_WAY);
    const property = fc.property(histories, between(0.02, 0.4), between(0, 6), (catches, noise, phase) => {
      const data = simulate(catches, { shape: 1.2, cmax: 0.11 }, noise, phase);
      let least = Infinity;
      for (let cmax = 0.01; cmax < 0.5; cmax *= 1.15) {
        for (let capacity = 0.2; capacity < 10; capacity *= 1.02) {
          least = Math.min(least, plainObjective(data, capacity, { shape: 2, cmax }));
        }
      }
      expect(fit(data).objective).toBeLessThanOrEqual(least);
    });
    fc.assert(property, { numRuns: 12 });
  });

  test('units of catch and index change only the scale', () => {
    const data = simulate(TWO_WAY, HIGH, 0.1);
    const base = fit(data);
    const scales = between(-6, 9).map((power) => 10 ** power);
    const property = fc.property(scales, scales, (perCatch, perIndex) => {
      const scaled = fit({
        catch: data.catch.map((row) => ({ ...row, catch: row.catch * perCatch })),
        index: data.index.map((row) => ({ ...row, value: row.value * perIndex })),
      });
      expect(scaled.objective).toBeCloseTo(base.objective, 8);
      const factors = { K: perCatch, msy: perCatch, cmax: 1, 'q:cpue': perIndex / perCatch, 'sigma:cpue': 1 };
      for (const [name, factor] of Object.entries(factors)) {
        expectRelative(scaled.quantities[name].estimate, factor * base.quantities[name].estimate, 1e-6);
        expectRelative(scaled.quantities[name].se, factor * base.quantities[name].se, 1e-5);
      }
    });
    fc.assert(property, { numRuns: 30 });
  });
});

describe('errors and residuals', () => {
  const data = simulate([0, ...TWO_WAY.slice(1)], HIGH, 0.1);

  test('K, q and sigma have the errors of the likelihood in which nothing is profiled', () => {
    const { quantities } = fit(data, HIGH);
    const estimates = [quantities.K, quantities['q:cpue'], quantities['sigma:cpue']];
    const shifted = (i, towardsI, j, towardsJ) => {
      const [capacity, q, sigma] = estimates.map(
        ({ estimate }, k) => estimate * Math.exp(1e-4 * (towardsI * (k === i) + towardsJ * (k === j))),
      );
      const path = project(
        data.catch.map((row) => (1000 * row.catch) / capacity),
        HIGH,
      );
      const residuals = data.index.map(({ value }, t) =>
        Math.log((1000 * value) / (q * capacity * path[t].seen)),
      );
      return residuals.reduce((total, residual) => total + Math.log(sigma) + (residual / sigma) ** 2 / 2, 0);
    };
    const curvature = (i, j) =>
      (shifted(i, 1, j, 1) - shifted(i, 1, j, -1) - shifted(i, -1, j, 1) + shifted(i, -1, j, -1)) / 4e-8;
    const covariance = inverse(new Matrix([0, 1, 2].map((i) => [0, 1, 2].map((j) => curvature(i, j)))));
    estimates.forEach(({ estimate, se }, i) =>
      expectRelative(se, estimate * Math.sqrt(covariance.get(i, i)), 1e-4),
    );
  });

  test('what the settings fix comes back exactly, with an error of 0', () => {
    const { quantities, series } = fit(data, { preset: 'high', initialDepletion: 0.9, indexSd: 0.2 });
    expect(quantities).toMatchObject({
      shape: { estimate: 0.55, se: 0 },
      cmax: { estimate: 0.15, se: 0 },
      umsy: { se: 0 },
      initial_depletion: { estimate: 0.9, se: 0 },
      'sigma:cpue': { estimate: 0.2, se: 0 },
    });
    expect([series.b_k[0].se, series.b_bmsy[0].se, series.harvest_rate[0].se]).toEqual([0, 0, 0]);
  });

  test('fixing the sd at its estimate gives the same fit', () => {
    const free = fit(data);
    const fixed = fit(data, { indexSd: free.quantities['sigma:cpue'].estimate });
    expect(fixed.objective).toBeCloseTo(free.objective, 8);
    for (const name of ['K', 'q:cpue'])
      expectRelative(fixed.quantities[name].se, free.quantities[name].se, 1e-5);
  });

  test('an outlier with a vast cv has no say under indexSd: data', () => {
    const exact = simulate(TWO_WAY, HIGH);
    const index = exact.index.map((row, t) =>
      t === 12 ? { ...row, value: 3 * row.value, cv: 1e100 } : { ...row, cv: 0.01 },
    );
    const { quantities, residuals, notices } = fit({ ...exact, index }, { ...HIGH, indexSd: 'data' });
    expectRelative(quantities['q:cpue'].estimate, 0.002, 1e-6);
    expectRelative(residuals[12].residual, Math.log(3) / Math.sqrt(200 * Math.LN10), 1e-6);
    expect(notices).toEqual([]);
  });

  test('residuals have mean 0 and mean square 1, about q times mid-catch biomass', () => {
    const { residuals, quantities, series } = fit(data);
    expect(residuals.reduce((total, { residual }) => total + residual, 0)).toBeCloseTo(0, 9);
    expect(residuals.reduce((total, { residual }) => total + residual ** 2, 0)).toBeCloseTo(30, 9);
    expect(residuals[5]).toMatchObject({
      table: 'index',
      name: 'cpue',
      year: 1986,
      observed: data.index[5].value,
    });
    expectRelative(
      residuals[5].predicted,
      quantities['q:cpue'].estimate * (series.biomass[5].estimate - TWO_WAY[5] / 2),
      1e-10,
    );
  });

  test('neither is given unless asked for', () => {
    const result = fit(data, {}, { standardErrors: false, residuals: false });
    expect(JSON.stringify(result)).not.toMatch(/"se"|"residuals"/);
    expect(result.quantities.K.estimate).toBe(fit(data).quantities.K.estimate);
  });
});

describe('statuses', () => {
  const withIndex = (valueAt, catches = ONE_WAY) => ({
    catch: catchRecords(catches),
    index: indexRecords(catches.map((_, t) => valueAt(t))),
  });

  test.each([
    ['a rising index', (t) => 1 + t / 30, HIGH],
    ['a constant index', () => 2, LOW],
    ['a constant index with cmax free', () => 2, {}],
  ])('%s sends K to its bound, without errors', (_, valueAt, settings) => {
    const result = fit(withIndex(valueAt), settings);
    expect(result).toMatchObject({
      status: 'on-bound',
      message: expect.stringContaining('K is on its upper bound'),
    });
    expect(result.quantities.K.se).toBeUndefined();
  });

  test('a stock that is simply mined sends cmax to its bound', () => {
    const result = fit(
      simulate(
        ONE_WAY.map((mass) => mass / 4),
        { shape: 2, cmax: 0 },
      ),
    );
    expect(result).toMatchObject({
      status: 'on-bound',
      message: expect.stringContaining('cmax is on its lower bound'),
    });
  });

  test('a catch larger than the stock that the index implies is penalised', () => {
    const { index } = simulate(ONE_WAY, HIGH, 0.01);
    const result = fit({ catch: catchRecords(ONE_WAY.with(29, 800)), index: index.slice(0, 29) }, HIGH);
    expect(result).toMatchObject({ status: 'catch-penalty', message: expect.stringContaining('2010') });
  });

  test('a parameter that the data say nothing about is never converged', () => {
    const data = simulate([...new Array(40).fill(0), ...TWO_WAY], HIGH, 0.1);
    const result = fit({ ...data, index: data.index.slice(55) }, { ...HIGH, initialDepletion: 'estimate' });
    expect(['hessian-not-positive-definite', 'on-bound']).toContain(result.status);
  });

  test('a start from which biomass turns negative at any K is an error', () => {
    const result = fit(
      withIndex((t) => 30 - t),
      { shape: 2, cmax: 0.45, initialDepletion: 5 },
    );
    expect(result).toMatchObject({ status: 'error', objective: null, maxGradient: null, quantities: {} });
  });

  test('arbitrary data give finite numbers, and a reason unless converged', () => {
    const catches = fc.array(fc.oneof(between(0, 100), fc.constant(0)), { minLength: 8, maxLength: 15 });
    const settings = fc.record({
      shape: fc.constantFrom(0.55, 1, 2, 'estimate'),
      cmax: fc.constantFrom(0.1, 'estimate'),
      initialDepletion: fc.constantFrom(0.3, 1, 'estimate'),
      indexTiming: timings,
    });
    const property = fc.property(catches, between(0, 2), settings, (masses, noise, written) => {
      const result = fit(
        withIndex((t) => Math.exp(noise * wobble(t) - t / 10), [...masses, 1]),
        written,
      );
      expect(JSON.stringify(result)).not.toContain('null');
      expect(result.message === undefined).toBe(result.status === 'converged');
    });
    fc.assert(property, { numRuns: 40 });
  });
});
