import { describe, expect, test, vi } from 'vitest';
import { pellaTomlinson } from '../../src/estimators/pella-tomlinson/index.js';
import { expectRelative } from '../support/helpers.js';
import { FIRST_YEAR, fit, ONE_WAY, project, simulate, TWO_WAY, twoIndices } from './production-data.js';

const SCHAEFER = { shape: 2, cmax: 0.12 };
const fitWith = (data, settings, options = {}) =>
  fit(data, settings, { standardErrors: false, residuals: true, state: true, ...options });

describe.each(['mid-catch', 'year-start', 'year-mean'])('under %s', (indexTiming) => {
  const truth = { ...SCHAEFER, indexTiming };
  const data = simulate(TWO_WAY, truth);

  test('a forecast continues the recursion', () => {
    const { forecast } = fitWith(data, { indexTiming });
    for (const later of [[], [150, 20]]) {
      const { biomass } = project([...TWO_WAY, ...later, 0], truth).at(-1);
      expectRelative(forecast(later).biomass, biomass, 1e-6);
      expectRelative(forecast(later).catchAt(0.2), 0.2 * biomass, 1e-6);
    }
  });

  test('taking MSY for ever leads to BMSY, where UMSY takes MSY', () => {
    const outlook = fitWith(data, { indexTiming }).forecast(Array(20000).fill(119.9999));
    expectRelative(outlook.unfishedBiomass, 1000, 1e-6);
    expectRelative(outlook.msyBiomass, indexTiming === 'mid-catch' ? 620 : 500, 1e-6);
    expectRelative(outlook.biomass, outlook.msyBiomass, 2e-3);
    expectRelative(outlook.fmsy * outlook.msyBiomass, 120, 1e-6);
  });

  test('catches that the stock cannot supply leave next to nothing', () => {
    const { biomass } = fitWith(data, { indexTiming }).forecast([5000, 5000, 5000]);
    expect(biomass).toBeGreaterThan(0);
    expect(biomass).toBeLessThan(1);
  });

  test('withheld values are predicted, and do not move the fit', () => {
    const kept = { ...data, index: data.index.slice(0, -1) };
    const last = data.index.at(-1);
    const withheld = [
      { ...last, value: 99 },
      { ...last, year: last.year + (indexTiming === 'year-start' ? 2 : 1) },
      { ...last, index: 'other' },
    ];
    const { predictions, objective } = fitWith(kept, { indexTiming }, { withheld });
    expectRelative(predictions[0], last.value, 1e-6);
    expect(predictions.slice(1)).toEqual([null, null]);
    expect(objective).toBe(fitWith(kept, { indexTiming }).objective);
  });
});

test("a withheld month is predicted with that month's effect", () => {
  const data = simulate(TWO_WAY, SCHAEFER);
  const index = data.index.flatMap((row) =>
    [1, 2].map((month) => ({ ...row, month, value: month * row.value })),
  );
  const withheld = [...index.slice(-2), { ...index.at(-1), month: 3 }];
  const { predictions } = fitWith({ ...data, index: index.slice(0, -2) }, {}, { withheld });
  for (const i of [0, 1]) expectRelative(predictions[i], withheld[i].value, 1e-6);
  expect(predictions[2]).toBeNull();
});

test('parameters are named, and in the unit of the catch', () => {
  const { parameters } = fitWith(simulate(TWO_WAY, SCHAEFER), {});
  expect([...parameters.keys()]).toEqual(['ln K', 'ln r']);
  expect(parameters.get('ln K')).toBeCloseTo(Math.log(1000), 6);
  expect(parameters.get('ln r')).toBeCloseTo(Math.log(0.48), 6);
});

test.each(['estimate', 0.2])('components sum to the objective when indexSd is %s', (indexSd) => {
  const { components, objective } = fitWith(twoIndices(), { indexSd });
  expect(Object.keys(components)).toEqual(['index:cpue', 'index:survey', 'catch penalty']);
  expect(Object.values(components).reduce((a, b) => a + b)).toBeCloseTo(objective, 10);
});

test('holding a parameter is the same as fixing its setting', () => {
  const held = fitWith(twoIndices(), {}, { search: { fixed: { parameter: 'ln r', value: Math.log(0.36) } } });
  expect(held.status).toBe('converged');
  expect(held.objective).toBeCloseTo(fitWith(twoIndices(), { cmax: 0.09 }).objective, 8);
});

test.each([{}, SCHAEFER])('K can be held, with %o', (settings) => {
  const held = fitWith(twoIndices(), settings, {
    search: { fixed: { parameter: 'ln K', value: Math.log(1500) } },
  });
  expect(held.status).toBe('converged');
  expectRelative(held.quantities.K.estimate, 1500, 1e-12);
});

test('a jittered start takes an offset for each parameter, and finds its way back', () => {
  const full = fitWith(twoIndices(), {});
  const jitter = vi.fn(() => 0.5);
  const jittered = fitWith(twoIndices(), {}, { search: { start: full.parameters, jitter } });
  expect(jitter).toHaveBeenCalledTimes(2);
  expect(jittered.objective).toBeCloseTo(full.objective, 8);
});

test('warm starts keep up with cold ones as years are added', () => {
  for (let phase = 0; phase < 20; phase++) {
    const data = simulate(phase % 2 ? ONE_WAY : TWO_WAY, { shape: 1.5, cmax: 0.12 }, 0.3, phase);
    let start;
    for (let end = FIRST_YEAR + 12; end <= FIRST_YEAR + 30; end += 3) {
      const isKnown = ({ year }) => year < end;
      const known = { catch: data.catch.filter(isKnown), index: data.index.filter(isKnown) };
      const warm = fitWith(known, {}, { search: { start } });
      expect(warm.objective).toBeLessThan(fitWith(known, {}).objective + 1e-6);
      start = warm.parameters;
    }
  }
});

test('assuming the true curve drops the preset', () => {
  const settings = pellaTomlinson.settings.parse({ preset: 'implied' });
  const assumed = pellaTomlinson.assume(settings, { production: SCHAEFER });
  expect(assumed).toMatchObject(SCHAEFER);
  expect(assumed).not.toHaveProperty('preset');
});
