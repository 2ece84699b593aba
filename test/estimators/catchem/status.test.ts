import { greatest, range, sum } from 'd3-array';
import { describe, expect, it } from 'vitest';
import { fitStock } from '../../../src/estimators/catchem/fitted-stock.js';
import { unfishedRecruits } from '../../../src/estimators/unfished-recruits.js';
import { expectRelative } from '../../support/helpers.js';
import { fitTo, M, MASS, parsed, smallStock, without } from './support.js';

const MATURITY = [0, 0, 0.5, 1, 1];
const BIOLOGY = { mass: MASS, maturity: MATURITY, steepness: 0.7 };
const R0 = 1e5;

const ssbOf = (numbers) => sum(numbers, (fish, age) => (fish * MASS[age] * MATURITY[age]) / 1000);
const catchOf = (numbers, fishing) =>
  sum(fishing, (f, age) => (((numbers[age] * f) / (f + M)) * (1 - Math.exp(-f - M)) * MASS[age]) / 1000);

function perRecruit(fishing) {
  const alive = fishing.map((_, age) => Math.exp(-age * M - sum(fishing.slice(0, age))));
  return alive.with(4, alive[4] / (1 - Math.exp(-M - fishing[4])));
}

const SSB0 = R0 * ssbOf(perRecruit([0, 0, 0, 0, 0]));
const recruitsFrom = (ssb) => (2.8 * R0 * ssb) / (0.3 * SSB0 + 2.5 * ssb);
const scaled = (fishing, f) => fishing.map((rate) => (f * rate) / Math.max(...fishing));

/** By a grid over F. */
function msyUnder(pattern) {
  const states = range(0.1, 1.5, 2e-4).map((f) => {
    const alive = perRecruit(scaled(pattern, f));
    const recruits = (2.8 * R0 - (0.3 * SSB0) / ssbOf(alive)) / 2.5;
    return { fmsy: f, msy: recruits * catchOf(alive, scaled(pattern, f)), ssbmsy: recruits * ssbOf(alive) };
  });
  return greatest(states, ({ msy }) => msy);
}

describe('on a stock that follows its curve exactly', () => {
  const { data, truth, next } = smallStock({ recruitsIn: (before) => before && recruitsFrom(ssbOf(before)) });
  const { quantities, series, forecast } = fitTo(data, BIOLOGY);
  const expected = { ...msyUnder(truth.fishing[15]), ssb0: SSB0, r0: R0 };

  it('the reference points and status are the true ones', () => {
    for (const [name, value] of Object.entries(expected))
      expectRelative(quantities[name].estimate, value, 5e-4);
    const ssb = ssbOf(truth.numbers[15]);
    expectRelative(series.ssb_ssb0[15].estimate, ssb / SSB0, 1e-5);
    expectRelative(series.ssb_ssbmsy[15].estimate, ssb / expected.ssbmsy, 5e-4);
    expectRelative(series.f_fmsy[15].estimate, Math.max(...truth.fishing[15]) / expected.fmsy, 5e-4);
  });

  it('the forecast continues the stock', () => {
    const numbers = next.with(0, recruitsFrom(ssbOf(truth.numbers[15])));
    const fishing = scaled(truth.fishing[15], 0.3);
    expectRelative(forecast([]).biomass, ssbOf(numbers), 1e-5);
    expectRelative(forecast([]).catchAt(0.3), catchOf(numbers, fishing), 1e-5);
    const left = numbers.map((fish, age) => fish * Math.exp(-M - fishing[age]));
    const after = ssbOf([0, left[0], left[1], left[2], left[3] + left[4]]);
    expectRelative(forecast([catchOf(numbers, fishing)]).biomass, after, 1e-5);
    expectRelative(forecast(new Array(200).fill(0)).biomass, SSB0, 1e-5);
    expect(forecast([1e9, 1e9]).biomass).toBeGreaterThan(0);
  });

  it('the forecast takes an unsampled last cohort from the curve', () => {
    const unsampled = without(data, 'ages', ({ year }) => year === 2015);
    const outlook = fitTo(unsampled, { ...BIOLOGY, unsampledCohortSd: 1e-3 }).forecast([0]);
    expectRelative(outlook.biomass, forecast([0]).biomass, 0.01);
  });

  it('the error of F/FMSY is that of the parameters', () => {
    const { estimates, covarianceFactor, stateAt } = fitStock(data, parsed(BIOLOGY));
    const ratioAt = (k, errors) => {
      const pattern = stateAt(estimates.map((value, i) => value + errors * covarianceFactor[i][k]))
        .fishing[15];
      const yieldAt = (f) => {
        const alive = perRecruit(scaled(pattern, f));
        return (2.8 * R0 - (0.3 * SSB0) / ssbOf(alive)) * catchOf(alive, scaled(pattern, f));
      };
      let fmsy = expected.fmsy;
      for (const step of [1e-3, 1e-4, 1e-5, 1e-6])
        fmsy = greatest(
          range(-10, 11).map((i) => fmsy + i * step),
          yieldAt,
        );
      return Math.max(...pattern) / fmsy;
    };
    const moves = [...covarianceFactor[0].keys()].map((k) => (ratioAt(k, 0.05) - ratioAt(k, -0.05)) / 0.1);
    expectRelative(series.f_fmsy[15].se, Math.hypot(...moves), 0.01);
  });
});

it('at a steepness of 1, R0 is the mean recruitment, with the error of a mean', () => {
  const pairs = [80, 120, 70, 130].map((value) => ({
    ssb: { value: 5 },
    recruits: { value, loadings: Float64Array.of(2) },
  }));
  const { r0, logScatter } = unfishedRecruits(pairs, { curve: 'beverton-holt', steepness: 1 }, { value: 1 });
  expectRelative(r0.value, 100, 1e-9);
  expectRelative(r0.loadings[0], 2, 1e-6);
  expectRelative(logScatter, Math.sqrt(2600 / 3 / 4) / 100, 1e-6);
});

it('gives no reference points where the steepness is too low for the recruits', () => {
  const { status, quantities, series, forecast, notices } = fitTo(smallStock().data, {
    ...BIOLOGY,
    steepness: 0.21,
  });
  expect([status, quantities.msy, series.ssb.length, forecast]).toEqual([
    'converged',
    undefined,
    16,
    undefined,
  ]);
  expect(notices.join()).toContain('no reference points');
});
