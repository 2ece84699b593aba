import { range, sum } from 'd3-array';
import { describe, expect, it } from 'vitest';
import { intervalHolds } from '../../../src/statistics/interval.js';
import { expectRelative } from '../../support/helpers.js';
import { fitted, keeping, MASS, NOISY, simulated, valuesOf, VARIANTS } from './support.js';

const MODEL = { model: 'f-deviations' };
const { data } = simulated(NOISY);
const fit = fitted(data, MODEL, { state: true });

describe('fit options', () => {
  it('gives dated residuals in the units of the tables, and components that sum to the objective', () => {
    const row = fit.residuals.find(
      ({ table, year, month }) => table === 'catch' && year === 2001 && month === 2,
    );
    expect(row.observed).toBe(data.catch[7].catch);
    expectRelative(row.residual, Math.log(row.observed / row.predicted) / 0.05, 1e-8);
    expect(fit.residuals).toHaveLength(3 * (7 + 12));
    expect(Object.keys(fit.components)).toEqual(['index:cpue', 'catch', 'deviations']);
    expectRelative(sum(Object.values(fit.components)), fit.objective, 1e-12);
  });

  it('gives the same estimates without errors', () => {
    const plain = fitted(data, MODEL, { standardErrors: false, residuals: false });
    expect(plain.series.recruits).toEqual(
      fit.series.recruits.map(({ year, estimate }) => ({ year, estimate })),
    );
    expect(plain.residuals).toBeUndefined();
  });

  it('refits month by month from the fit before, to the optimum of a cold start', () => {
    let start;
    for (const months of range(25, 37)) {
      const soFar = keeping(data, (time) => time < months);
      const warm = fitted(soFar, MODEL, { state: true, search: { start } });
      expect(warm.status).toBe('converged');
      expect(warm.objective).toBeCloseTo(fitted(soFar, MODEL).objective, 8);
      start = warm.parameters;
    }
    expect([...start.keys()]).toEqual(
      expect.arrayContaining(['ln recruits 2002', 'ln F Jan 2003', 'ln q cpue']),
    );
  });

  it('returns to the optimum from a jittered start', () => {
    let draws = 0;
    const jittered = fitted(data, MODEL, { search: { jitter: () => Math.sin(++draws) } });
    expect(draws).toBe(fit.parameters.size);
    expect(jittered.objective).toBeCloseTo(fit.objective, 8);
  });

  it('holds a parameter, at a cost that agrees with its standard error', () => {
    const { estimate, se } = fit.series.recruits[1];
    const value = Math.log(estimate) + (0.02 * se) / estimate;
    const held = fitted(data, MODEL, { search: { fixed: { parameter: 'ln recruits 2001', value } } });
    expect(held.status).toBe('converged');
    expectRelative(valuesOf(held, 'recruits')[1], Math.exp(value), 1e-12);
    expectRelative(held.objective - fit.objective, 0.02 ** 2 / 2, 0.03);
  });

  it('predicts withheld values in their own unit, and only where it has a model', () => {
    const exact = simulated().data;
    const index = exact.index.map((row, i) => ({ ...row, value: row.value * MASS[i % 12], unit: 'mass' }));
    const withheld = [index[32], index[35], { ...index[32], year: 2010 }, { ...index[32], index: 'other' }];
    const { predictions } = fitted({ ...exact, index: index.slice(0, 30) }, MODEL, { withheld });
    expectRelative(predictions[0], index[32].value, 1e-6);
    expect(predictions.slice(1)).toEqual([null, null, null]);
  });
});

describe('on noisy data from its own equations', () => {
  it.each([
    ['depletion', { index: 0.2, catch: 0.2 }, {}],
    ['selectivity', { index: 0.2, catch: 0.2 }, {}],
    ['f-deviations', { index: 0.2, catch: 0.05, deviation: 0.5 }, { deviationSd: 0.5 }],
    ['pope', { index: 0.2 }, {}],
  ])('%s converges, and its intervals cover close to 95%%', (name, sds, assumed) => {
    const [settings, truths] = VARIANTS[name];
    const converged = range(100).flatMap((seed) => {
      const { data: noisy, truth } = simulated({ ...truths, sds, seed });
      const { status, series } = fitted(noisy, { ...settings, ...assumed }, { residuals: false });
      return status === 'converged' ? [{ series, truth }] : [];
    });
    expect(converged.length).toBeGreaterThanOrEqual(98);
    for (const quantity of ['recruits', 'depletion', 'season_f']) {
      const holds = converged.flatMap(({ series, truth }) =>
        series[quantity].map(({ estimate, se }, season) =>
          intervalHolds(truth[quantity][season], estimate, se),
        ),
      );
      // About two and a half Monte Carlo errors, since the seasons of one fit err together.
      expect(Math.abs(sum(holds) / holds.length - 0.95)).toBeLessThan(0.045);
    }
  });
});
