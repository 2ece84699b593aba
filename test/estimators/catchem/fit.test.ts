import { range, sum } from 'd3-array';
import { describe, expect, it } from 'vitest';
import { catchem } from '../../../src/estimators/catchem/index.js';
import { minimiseByRestartedSimplex } from '../../../src/numerics/nelder-mead.js';
import { randomStreams } from '../../../src/numerics/random-streams.js';
import { expectRelative } from '../../support/helpers.js';
import {
  edited,
  fitTo,
  M,
  MASS,
  parsed,
  SELECTIVITY,
  SETTINGS,
  smallStock,
  withFleet,
  withIndex,
  without,
} from './support.js';

const exact = smallStock();
const noisy = smallStock({ replicate: 1 }).data;
const usual = fitTo(noisy);

function expectTruth({ status, series }, truth, tolerance = 1e-5) {
  expect(status).toBe('converged');
  truth.numbers.forEach((numbers, year) => {
    expectRelative(series.recruits[year].estimate, numbers[0], tolerance);
    expectRelative(series.numbers[year].estimate, sum(numbers), tolerance);
    expectRelative(series.f[year].estimate, Math.max(...truth.fishing[year]), tolerance);
  });
}

function expectSameFit(fit, other) {
  expect(fit.objective).toBeCloseTo(other.objective, 7);
  fit.series.numbers.forEach(({ estimate, se }, year) => {
    expectRelative(estimate, other.series.numbers[year].estimate, 1e-5);
    expectRelative(se, other.series.numbers[year].se, 1e-4);
  });
}

describe('exact data give the truth and an objective of 0', () => {
  const inMass = smallStock({ inMass: true });
  const inKg = edited(inMass.data, 'catch', (row) => ({ ...row, catch: 1000 * row.catch, unit: undefined }));
  const fixed = [2000, 2008].map((from) => ({ from, selectivity: SELECTIVITY.line(from) }));
  const shared = [{ from: 2000 }, { from: 2008 }, { from: 2012, sameAs: { year: 2008 } }];
  it.each([
    ['as usual', exact, {}],
    ['without a plus group', smallStock({ plusGroup: false }), { plusGroup: false }],
    ['in t', inMass, { mass: MASS }],
    ['in kg, by a setting', { ...inMass, data: inKg }, { catchMass: MASS, catchUnit: 'kg' }],
    ['with variances that follow the observed catch', exact, { catchVariance: 'observed', dispersion: 30 }],
    ['with M fitted', exact, { naturalMortality: 'estimate' }],
    ['with a fitted survey', exact, withIndex('survey', { selectivity: 'estimate', timing: 0.25 })],
    ['with fixed selectivity', exact, withFleet('line', { blocks: fixed })],
    ['with a shared block', exact, withFleet('line', { referenceAge: 4, blocks: shared })],
    ['with ages and reference ages chosen', exact, { ages: undefined, fleets: { line: { blocks: shared } } }],
  ])('%s', (_, { data, truth }, changes) => {
    const fit = fitTo(data, changes);
    expectTruth(fit, truth);
    expect(fit.objective).toBeCloseTo(0, 7);
  });

  it('with q and a fitted M reported', () => {
    const { quantities } = fitTo(exact.data, { naturalMortality: { estimate: 0.4 } });
    expectRelative(quantities.natural_mortality.estimate, M, 1e-5);
    expectRelative(quantities['q:survey'].estimate, 0.002, 1e-5);
  });

  it('but for about half the dispersion, where the variance follows the expected catch', () => {
    const { residuals } = fitTo(exact.data, { catchVariance: 'expected', dispersion: 4 });
    for (const { table, observed, predicted } of residuals)
      if (table === 'catch') expect(observed - predicted).toBeCloseTo(2, 1);
  });
});

describe('the fit is unchanged by', () => {
  const halves = (key) => (row) => [3, 9].map((month) => ({ ...row, month, ...key(row) }));
  it.each([
    ['the scale of an index', edited(noisy, 'index', (row) => ({ ...row, value: 1e4 * row.value })), {}],
    [
      'samples of 2000',
      edited(noisy, 'ages', (row) => ({ ...row, counts: row.counts.map((n) => 10 * n) })),
      {},
    ],
    ['the reference age of a fleet without an index', noisy, withFleet('net', { referenceAge: 1 })],
    [
      'monthly catches',
      edited(
        noisy,
        'catch',
        halves((row) => ({ catch: row.catch / 2, cv: 0.05 * Math.SQRT2 })),
      ),
      {},
    ],
    [
      'monthly samples',
      edited(
        noisy,
        'ages',
        halves((row) => ({ counts: row.counts.map((n) => n / 2) })),
      ),
      {},
    ],
    [
      'CVs from the settings',
      edited(noisy, 'index', (row) => ({ ...row, cv: 3 })),
      { indexCv: 0.1, catchCv: 0.05 },
    ],
    [
      'an older plus group in the data',
      edited(noisy, 'ages', (row) => ({
        ...row,
        classes: range(1, 7),
        counts: [...row.counts.slice(0, 4), row.counts[4] / 4, (3 * row.counts[4]) / 4],
      })),
      {},
    ],
    [
      'an omitted index',
      { ...noisy, index: [...noisy.index, { year: 2001, index: 'poor', value: 1 }] },
      withIndex('poor', { omit: true }),
    ],
  ])('%s', (_, data, changes) => expectSameFit(fitTo(data, changes), usual));

  it('parsing its settings again, or leaving out the errors', () => {
    expect(catchem.settings.parse(parsed())).toEqual(parsed());
    const bare = fitTo(noisy, {}, { standardErrors: false });
    expect(bare.series.f).toEqual(usual.series.f.map(({ year, estimate }) => ({ year, estimate })));
  });
});

describe('residuals', () => {
  const rowsOf = (fit, table, name) =>
    fit.residuals.filter((row) => row.table === table && row.name === name);

  it('add up to the components, and those to the objective', () => {
    const { components, objective, residuals } = usual;
    expectRelative(sum(Object.values(components)), objective, 1e-12);
    const halfSquares = (rows) => sum(rows, ({ residual }) => residual ** 2 / 2);
    expectRelative(halfSquares(residuals.filter(({ table }) => table === 'catch')), components.catch, 1e-9);
    expectRelative(halfSquares(rowsOf(usual, 'index', 'line')), components['index:line'], 1e-9);
    const ages = rowsOf(usual, 'ages', 'net');
    expectRelative(
      sum(ages, ({ predicted }) => predicted),
      16,
      1e-12,
    );
    const deviance = sum(ages, ({ observed, predicted }) => 200 * observed * Math.log(observed / predicted));
    expectRelative(deviance, components['ages:net'], 1e-9);
  });

  it('of an index sum to zero when weighted', () => {
    const cvIn = (year) => 0.1 + (year % 3) / 10;
    const rows = rowsOf(
      fitTo(edited(noisy, 'index', (row) => ({ ...row, cv: cvIn(row.year) }))),
      'index',
      'line',
    );
    const weighted = ({ year, observed, predicted }) =>
      Math.log(observed / predicted) / Math.log(1 + cvIn(year) ** 2);
    expect(sum(rows, weighted)).toBeCloseTo(0, 8);
  });
});

describe('gaps', () => {
  it('a missing catch is estimated, and is not a catch of 0', () => {
    const inGap = (amount) =>
      edited(exact.data, 'catch', (row) =>
        row.year === 2006 && row.fleet === 'line' ? { ...row, catch: amount } : row,
      );
    const missing = fitTo(inGap(null));
    expectTruth(missing, exact.truth, 0.02);
    expect(missing.notices.join()).toContain('"line" has no catch for 2006');
    const zero = fitTo(inGap(0));
    expect(zero.parameters.has('ln f line 2006')).toBe(false);
    expect(zero.notices.join()).toContain('from years without a catch are left out');
  });

  it('a recruitment that nothing sees is the geometric mean of the last four, with a wide error', () => {
    const unseen = ({ year, fleet, index }) => year === 2015 && (fleet ?? index) !== 'line';
    const data = ['catch', 'index', 'ages'].reduce((left, table) => without(left, table, unseen), exact.data);
    const { series, status } = fitTo(data);
    expect(status).toBe('converged');
    const logMean = sum(series.recruits.slice(11, 15), ({ estimate }) => Math.log(estimate)) / 4;
    expectRelative(series.recruits[15].estimate, Math.exp(logMean), 1e-4);
    expectRelative(series.recruits[15].se, Math.exp(logMean), 0.01);
    expect(fitTo(data, { unsampledCohortSd: 'none' }).status).toBe('hessian-not-positive-definite');
  });

  it('a block without samples may share the next', () => {
    const data = without(exact.data, 'ages', ({ year, fleet }) => fleet === 'line' && year < 2003);
    const blocks = [{ from: 2000 }, { from: 2003 }, { from: 2008 }];
    const fit = fitTo(data, {
      ...withFleet('line', { ...SETTINGS.fleets.line, blocks }),
      unobserved: 'adapt',
    });
    expectTruth(fit, exact.truth);
    expect(fit.notices.join()).toContain(
      '"line" from 2000, so it shares the selectivity of fleet "line" from 2003',
    );
  });
});

describe('a search', () => {
  it('finds the same optimum from an earlier, shorter fit, and from jittered starts', () => {
    const earlier = ['catch', 'index', 'ages'].reduce(
      (left, table) => without(left, table, ({ year }) => year > 2012),
      noisy,
    );
    expectSameFit(fitTo(noisy, {}, { search: { start: fitTo(earlier).parameters } }), usual);
    const uniform = randomStreams(1, 1)('jitter');
    for (let i = 0; i < 3; i++)
      expectSameFit(fitTo(noisy, {}, { search: { jitter: () => uniform() - 0.5 } }), usual);
  });

  it('with a parameter held one error away is half a unit worse', () => {
    const { estimate, se } = usual.series.recruits[8];
    const fixed = { parameter: 'ln recruits 2008', value: Math.log(estimate) + se / estimate };
    const held = fitTo(noisy, {}, { search: { fixed } });
    expect(held.status).toBe('converged');
    expect(held.parameters.get(fixed.parameter)).toBe(fixed.value);
    expect(held.objective - usual.objective).toBeCloseTo(0.5, 1);
  });

  it('predicts withheld index values', () => {
    const isWithheld = ({ year }) => year === 2015;
    const withheld = exact.data.index.filter(isWithheld);
    const options = { withheld: [...withheld, { ...withheld[0], year: 2016 }] };
    const { predictions } = fitTo(without(exact.data, 'index', isWithheld), {}, options);
    withheld.forEach(({ value }, i) => expectRelative(predictions[i], value, 1e-5));
    expect(predictions[2]).toBeNull();
  });

  it('by simplex agrees on a small model, and repeats with its seed', () => {
    const isDropped = ({ year, fleet }) => year > 2002 || fleet === 'net';
    const data = ['catch', 'index', 'ages'].reduce((left, table) => without(left, table, isDropped), noisy);
    const small = { fleets: { line: { selectivity: SELECTIVITY.line(2000) } } };
    const simplex = (seed) => fitTo(data, { ...small, search: 'simplex', seed });
    const first = simplex(1);
    expect(first.status).toBe('converged');
    expect(first.objective).toBeCloseTo(fitTo(data, small).objective, 7);
    expect(simplex(1).parameters).toEqual(first.parameters);
    expect(simplex(2).parameters).not.toEqual(first.parameters);
  });

  it('by simplex needs five restarts to settle, and stays within its bounds', () => {
    const rosenbrock = ([x, y]) => (1 - x) ** 2 + 100 * (y - x * x) ** 2;
    const search = (most, restarts) =>
      minimiseByRestartedSimplex(
        rosenbrock,
        Float64Array.of(-1, 1),
        { lower: [-3, -3], upper: [most, 3] },
        randomStreams(1, 1)(),
        restarts,
      );
    expect(search(3, 4).settled).toBe(false);
    expect(search(3, 5).settled).toBe(true);
    expect(search(3, 5).point[1]).toBeCloseTo(1, 5);
    expect(search(0.5, 9).point[1]).toBeCloseTo(0.25, 3);
  });
});

it('converges on noisy data from its own equations, with intervals that cover about 95%', () => {
  const covered = range(1, 61).flatMap((replicate) => {
    const { data, truth } = smallStock({ replicate });
    const { status, series } = fitTo(data, {}, { residuals: false });
    expect(status).toBe('converged');
    const covers = ({ estimate, se }, value) => Math.abs(estimate - value) < 1.96 * se;
    return truth.numbers.flatMap((numbers, year) => [
      covers(series.recruits[year], numbers[0]),
      covers(series.numbers[year], sum(numbers)),
    ]);
  });
  expect(sum(covered) / covered.length).toBeGreaterThan(0.92);
  expect(sum(covered) / covered.length).toBeLessThan(0.98);
});
