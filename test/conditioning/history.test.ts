import { join } from 'node:path';
import { deviation, mean, range, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { knownBiology } from '../../src/harness/assumptions.js';
import { replicateRunner } from '../../src/harness/replicate.js';
import { fit } from '../../src/jobs/fit.js';
import { M, MASS, smallStock } from '../estimators/catchem/support.js';
import { expectRelative } from '../support/helpers.js';
import { conditioned, FIT_SETTINGS, folderWith, historyIn, MATURITY, MODEL } from './support.js';

const ssbOf = (numbers) => sum(numbers, (fish, age) => (fish * MASS[age] * MATURITY[age]) / 1000);
const SURVIVORS = range(5).map((age) => Math.exp(-M * age) / (age === 4 ? 1 - Math.exp(-M) : 1));

/** Beverton-Holt at a steepness of 0.7. */
function onCurve(r0, ssb) {
  const depletion = ssb / (r0 * ssbOf(SURVIVORS));
  return (2.8 * r0 * depletion) / (0.3 + 2.5 * depletion);
}

function futureOf(folder, model, years, replicate = 1) {
  const management = { years, procedures: { only: { rule: { type: 'constant-catch', catch: 0 } } } };
  const scenario = { folder, operatingModel: { ...MODEL, draw: false, ...model }, management };
  const { history, closedLoop } = replicateRunner(scenario, 1)(replicate);
  const all = [...closedLoop.history, ...closedLoop.projections[0].years];
  const r0 = history.truth.reference.unfished.recruits;
  const residuals = all.slice(1).map(({ recruits }, year) => Math.log(recruits / onCurve(r0, all[year].ssb)));
  return { past: residuals.slice(0, -years), future: residuals.slice(-years) };
}

function autocorrelationOf(values) {
  const centred = values.map((value) => value - mean(values));
  return sum(centred.slice(1), (value, i) => value * centred[i]) / sum(centred, (value) => value ** 2);
}

test('without a draw, the history and reference points are those of the fit', () => {
  const folder = folderWith();
  const { series, quantities } = fit('catchem', join(folder, 'stock'));
  const { states, reference } = historyIn(conditioned(folder, { draw: false })).truth;
  expect(states).toHaveLength(16);
  for (const name of ['numbers', 'recruits', 'ssb', 'f'])
    states.forEach((state, year) => expectRelative(state[name], series[name][year].estimate, 1e-10));
  expectRelative(reference.msy.yield, quantities.msy.estimate, 1e-5);
  expectRelative(reference.unfished.ssb, quantities.ssb0.estimate, 1e-6);
});

test.each([
  ['numbers', {}],
  ['t', { mass: MASS.map((mass) => mass / 2), catchMass: MASS }],
])('exact catches in %s come back, fleet by fleet', (unit, masses) => {
  const { data } = smallStock({ inMass: unit === 't' });
  const folder = folderWith(data, { ...FIT_SETTINGS, ...masses });
  const seen = historyIn(conditioned(folder, { draw: false }, { observation: { catch: { unit } } })).data;
  expect(seen.catch).toHaveLength(data.catch.length);
  for (const { year, fleet, catch: caught } of data.catch)
    expectRelative(seen.catch.find((row) => row.year === year && row.fleet === fleet).catch, caught, 1e-4);
});

test('the spread over replicates is that of the standard errors', () => {
  const folder = folderWith();
  const { series } = fit('catchem', join(folder, 'stock'));
  const design = conditioned(folder);
  const histories = range(1, 401).map((replicate) => historyIn(design, replicate).truth.states);
  for (const name of ['recruits', 'numbers', 'ssb']) {
    for (const year of [0, 8, 15]) {
      const { estimate, se } = series[name][year];
      const logs = histories.map((states) => Math.log(states[year][name] / estimate));
      // The Monte Carlo errors are 3.5% of the SD, and 0.05 SD in the mean.
      expectRelative(deviation(logs), se / estimate, 0.12);
      expect(Math.abs(mean(logs))).toBeLessThan((0.25 * se) / estimate);
    }
  }
  expect(historyIn(design, 3).truth.states).toEqual(histories[2]);
});

test('a held parameter keeps its estimate while the rest vary', () => {
  const folder = folderWith();
  const firstYear = (design, replicate) => historyIn(design, replicate).truth.states[0].numbersAtAge;
  const best = firstYear(conditioned(folder, { draw: false }), 1);
  const design = conditioned(folder, { hold: ['ln numbers 2000 age 5'] });
  const drawn = range(1, 21).map((replicate) => firstYear(design, replicate));
  for (const numbers of drawn) expectRelative(numbers[4], best[4], 1e-12);
  expect(deviation(drawn, (numbers) => Math.log(numbers[3]))).toBeGreaterThan(0.05);
});

test('recruits that lie on a curve give back its R0', () => {
  const { data } = smallStock({ recruitsIn: (before) => (before ? onCurve(2e5, ssbOf(before)) : 1e5) });
  const { reference } = historyIn(conditioned(folderWith(data), { draw: false })).truth;
  expectRelative(reference.unfished.recruits, 2e5, 1e-4);
});

test("the future's recruitment scatters as the history's did, unless it is set", () => {
  const folder = folderWith();
  const { past, future } = futureOf(folder, {}, 1000);
  expectRelative(deviation(future), deviation(past), 0.1);
  expect(Math.abs(autocorrelationOf(future) - autocorrelationOf(past))).toBeLessThan(0.1);
  for (const residual of futureOf(folder, { recruitment: { sd: 0 } }, 3).future)
    expect(residual).toBeCloseTo(0, 9);
});

test('autocorrelation carries on from the last fitted recruitment', () => {
  const { past, future } = futureOf(folderWith(), { recruitment: { sd: 1e-6, autocorrelation: 0.5 } }, 1);
  expect(future[0]).toBeCloseTo(0.5 * past.at(-1), 5);
});

test('a recruitment that the fit barely knows comes from the curve, with a notice', () => {
  const { data } = smallStock({ replicate: 1 });
  const early = ({ year }) => year < 2015;
  const blind = { ...data, ages: data.ages.filter(early), index: data.index.filter(early) };
  const folder = folderWith(blind, { ...FIT_SETTINGS, unsampledCohortSd: 2 });
  const { truth, notices } = historyIn(conditioned(folder, { recruitment: { sd: 0 } }));
  const [before, last] = truth.states.slice(-2);
  expectRelative(last.recruits, onCurve(truth.reference.unfished.recruits, before.ssb), 1e-9);
  expect(notices.join()).toMatch(/barely knows the recruits of 2015 /);
});

test('a change acts on the future alone', () => {
  const folder = folderWith();
  const management = { years: 1, procedures: { only: { rule: 'constant-effort' } } };
  const [usual, heavy] = [1, 2].map((factor) => {
    const operatingModel = { ...MODEL, changes: { fatter: { setting: 'mass', from: 2016, factor } } };
    return replicateRunner({ folder, operatingModel, management }, 1)(1).closedLoop;
  });
  expect(heavy.history).toEqual(usual.history);
  for (const name of ['ssb', 'catch'])
    expectRelative(heavy.projections[0].years[0][name], 2 * usual.projections[0].years[0][name], 1e-12);
});

test("MSY spreads over replicates by the fit's whole standard error, and estimators are told the estimates' curve", () => {
  const folder = folderWith();
  const { msy } = fit('catchem', join(folder, 'stock')).quantities;
  const design = conditioned(folder);
  const truths = range(1, 301).map((replicate) => historyIn(design, replicate).truth);
  expectRelative(
    deviation(truths, ({ reference }) => Math.log(reference.msy.yield)),
    msy.se / msy.estimate,
    0.15,
  );
  const [first, second] = truths.slice(0, 2).map((truth) => knownBiology(design, () => truth).production);
  expect(first).toEqual(second);
});
