import { join } from 'node:path';
import { range } from 'd3-array';
import { describe, expect, it } from 'vitest';
import { fit } from '../../../src/jobs/fit.js';
import { simulate } from '../../../src/jobs/simulate.js';
import { expectRelative, scratchFolder } from '../../support/helpers.js';
import { PUBLIC_DATA, publicColumns, withoutPublicData } from '../../support/public-data.js';

const BLUEFIN_FLEETS = [
  'rod-reel',
  'nearshore',
  'tended-line',
  'purse-seine',
  'longline-nw',
  'longline-gulf',
  'other',
];
const each = (names, settings) => Object.fromEntries(names.map((name) => [name, settings]));

function fitted(operatingModel, observation, catchem = {}, replicate = 1, out = undefined) {
  const study = { name: 'test', operatingModel, observation, estimators: { catchem } };
  const { data, truth, estimators } = simulate(study, { replicate, out });
  return { truth, result: fit('catchem', data, { settings: estimators[0].settings }) };
}

function withGoodData(operatingModel, fleets, indices, catchem = {}) {
  const observation = { catch: { cv: 0.002 }, indices, ages: each(fleets, { sampleSize: 1e8 }) };
  return fitted(operatingModel, observation, { maxSampleSize: 1e5, ...catchem });
}

function expectNearTruth({ truth, result }, years, tolerances) {
  expect(result.status).toBe('converged');
  for (const [name, tolerance] of Object.entries(tolerances)) {
    const rows = truth.filter(
      ({ quantity, year }) => quantity === name && (year === null || years.includes(year)),
    );
    expect(rows.length).toBeGreaterThan(0);
    for (const { year, value } of rows) {
      const { estimate } =
        year === null ? result.quantities[name] : result.series[name].find((row) => row.year === year);
      expectRelative(estimate, value, tolerance);
    }
  }
}

const STATUS = [
  'ssb',
  'total_biomass',
  'f',
  'ssb_ssbmsy',
  'ssb_ssb0',
  'f_fmsy',
  'msy',
  'fmsy',
  'ssbmsy',
  'ssb0',
];
const precise = { cv: 0.002 };
// Left free, the selectivity of the oldest swordfish has an error of 25% even with these data, and so has F.
const flat = { fleets: { longline: { flatFrom: 6 } } };

describe('with good data it is near the truth', () => {
  it('on bluefin, with its eras and a survey', () => {
    const larval = { ...precise, selectivity: { type: 'knife-edge', age: 8 }, timing: 0.4 };
    const run = withGoodData({ preset: 'bluefin' }, BLUEFIN_FLEETS, { 'longline-nw': precise, larval });
    expectNearTruth(run, [1960, 1980, 1994], each([...STATUS, 'recruits', 'numbers'], 0.01));
  });

  it('on swordfish, from age 0, with a Ricker curve', () => {
    const stock = { preset: 'swordfish-high', recruitment: { curve: 'ricker' } };
    expectNearTruth(
      withGoodData(stock, ['longline'], { longline: precise }, flat),
      [1980, 1995],
      each(STATUS, 0.02),
    );
  });

  it('on swordfish, with a younger plus group', () => {
    const run = withGoodData(
      { preset: 'swordfish-high' },
      ['longline'],
      { longline: precise },
      { ...flat, ages: [3, 20] },
    );
    expectNearTruth(run, [1980, 2004], each(['ssb', 'f', 'msy', 'ssb_ssbmsy'], 0.02));
  });

  it("on FASST's bigeye", () => {
    const run = withGoodData({ preset: 'bigeye' }, ['longline', 'purse-seine', 'baitboat'], {
      longline: precise,
    });
    expectNearTruth(
      run,
      [1990, 2005],
      each(['ssb', 'total_biomass', 'recruits', 'numbers', 'msy', 'ssb0'], 0.05),
    );
  });
});

it('converges on sparse samples of many ages', () => {
  const observation = { indices: { longline: {} }, ages: { longline: { sampleSize: 30, missingRate: 0.3 } } };
  for (const replicate of range(1, 9)) {
    const { result } = fitted(
      { preset: 'swordfish-high', recruitment: { sd: 0.4 } },
      observation,
      {},
      replicate,
    );
    expect([result.status, result.quantities.msy.se > 0]).toEqual(['converged', true]);
  }
});

it('gives the same fit from the files that simulate writes', () => {
  const out = scratchFolder();
  const observation = { indices: { nearshore: {} }, ages: each(BLUEFIN_FLEETS, { years: [1970, 1994] }) };
  const { result } = fitted({ preset: 'bluefin', recruitment: { sd: 0.4 } }, observation, {}, 1, out);
  const again = fit('catchem', out);
  expect(again.status).toBe('converged');
  expect([again.objective, again.quantities, again.series]).toEqual([
    result.objective,
    result.quantities,
    result.series,
  ]);
});

it.skipIf(withoutPublicData)("agrees with TMB on west Atlantic bluefin, and is near ICCAT's VPA", () => {
  const { status, objective, series } = fit('catchem', join(PUBLIC_DATA, 'west-bluefin'));
  expect(status).toBe('converged');
  expect(objective).toBeCloseTo(1142.883383, 4);
  expectRelative(series.numbers[0].estimate, 1253495, 1e-4);
  expectRelative(series.numbers[0].se, 60467.8, 1e-3);
  const { numbers } = publicColumns('west-bluefin/reference.csv');
  numbers.slice(0, 39).forEach((fish, year) => expectRelative(series.numbers[year].estimate, fish, 0.12));
});
