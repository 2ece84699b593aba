import { mean, range, sum } from 'd3-array';
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { expectRelative } from '../../support/helpers.js';
import {
  dataOf,
  EDGES,
  FIRST_YEAR,
  fishedStock,
  fitOf,
  indexOf,
  MEANS,
  RANGES,
  runStock,
  SELECTIVITY,
  SETTINGS,
  within,
} from './own-stock.js';

const stock = fishedStock();
const exact = dataOf(stock);
const noisy = dataOf(stock, { cv: 0.1 });
const MASS = [0.2, 1, 2, 3.5, 5, 6, 7];
const MATURITY = [0, 0, 0.5, 1, 1, 1, 1];
const FULL = { mass: MASS, maturity: MATURITY, steepness: 0.7 };
const tonnes = (numbers, byAge) => sum(numbers, (row, i) => sum(row) * byAge[i]) / 1000;
const ssbOf = ({ numbers }) =>
  tonnes(
    numbers,
    MASS.map((mass, i) => mass * MATURITY[i]),
  );
const yieldOf = ({ numbers, totals, caught }) =>
  tonnes(
    numbers.map((row) => row.map((fish, j) => (fish * caught[j]) / totals[j])),
    MASS,
  );

function expectSeries(series, expected, tolerance = 1e-5) {
  expect(series.map(({ year }) => year)).toEqual(expected.map((_, t) => FIRST_YEAR + t));
  series.forEach(({ estimate }, t) => expectRelative(estimate, expected[t], tolerance));
}

function expectRecovered(fit, truth = stock) {
  expect(fit.status, fit.message).toBe('converged');
  expect(fit.objective).toBeLessThan(1e-9);
  expectSeries(
    fit.series.recruits,
    truth.map(({ recruits }) => recruits),
  );
}

describe('on exact data from its own equations', () => {
  it('recovers recruits, numbers and biomass', () => {
    const fit = fitOf(exact, FULL);
    expectRecovered(fit);
    expect(fit.firstAge).toBe(0);
    expectSeries(
      fit.series.numbers,
      stock.map(({ totals }) => sum(totals)),
    );
    expectSeries(
      fit.series.total_biomass,
      stock.map(({ numbers }) => tonnes(numbers, MASS)),
    );
    expectSeries(fit.series.ssb, stock.map(ssbOf));
  });

  it('reports the fully selected F', () => {
    const full = stock.map(({ caught, totals }) => -Math.log(1 - caught[6] / (totals[6] * Math.exp(-0.15))));
    expectSeries(fitOf(exact, { fishingBy: 'length' }).series.f, full);
    expectSeries(fitOf(exact).series.f, full, 0.02);
  });

  it("does not report the F of a few fish in the tail as the stock's", () => {
    // By then the largest class holds under 1% of the fish that are fully selected.
    const heavy = runStock(
      stock.map(({ recruits }) => recruits),
      (t, j) => (j === 8 && t > 10 ? 0.9 : 0.3 * SELECTIVITY[j]),
    );
    for (const fishingBy of ['age', 'length'])
      expectRelative(fitOf(dataOf(heavy), { fishingBy }).series.f[14].estimate, -Math.log(0.7), 0.1);
  });

  it('recovers a free start', () => {
    const started = fishedStock(1, { initial: [9e4, 4e4, 7e4, 2e4, 1e4, 2e4, 3e4] });
    // The oldest ages can be told apart only by an index of each class.
    const index = EDGES.flatMap((edge, j) =>
      indexOf(
        `${edge}`,
        started.map(({ midYear }) => midYear[j + 1]),
      ),
    );
    const indices = Object.fromEntries(EDGES.map((edge) => [edge, { lengths: [edge, edge + 10] }]));
    const fit = fitOf({ ...dataOf(started), index }, { initialState: 'free', indices });
    expectRecovered(fit, started);
    expectRelative(fit.series.numbers[0].estimate, 28e4, 1e-4);
  });

  it("fits a fleet's catch rate in mass, and a survey by age at the end of the year", () => {
    const rate = stock.map(({ numbers, midYear, totals }) =>
      tonnes(
        numbers.map((row) => row.map((fish, j) => (SELECTIVITY[j] * fish * midYear[j]) / totals[j])),
        MASS,
      ),
    );
    const left = stock.map(({ numbers, caught, totals }) =>
      sum(numbers[0], (fish, j) => fish * (1 - caught[j] / (totals[j] * Math.exp(-0.15)))),
    );
    const data = { ...exact, index: [...indexOf('cpue', rate, { unit: 'mass' }), ...indexOf('young', left)] };
    // The fleet's S is relative to abundance after half the catch, so it is not quite constant.
    const fit = fitOf(data, {
      mass: MASS,
      indices: { young: { selectivity: [1, 0, 0, 0, 0, 0, 0], timing: 1 } },
    });
    expectSeries(
      fit.series.recruits,
      stock.map(({ recruits }) => recruits),
      0.03,
    );
    expect(fit.notices).toContainEqual(
      expect.stringContaining('"cpue" is taken as the catch rate of the whole fishery'),
    );
  });

  it('gives an index a new catchability at a break', () => {
    const index = exact.index.map((record) =>
      record.index === 'large' && record.year >= 2008 ? { ...record, value: 3 * record.value } : record,
    );
    expectRecovered(
      fitOf(
        { ...exact, index },
        { indices: { ...SETTINGS.indices, large: { lengths: RANGES.large, breaks: [2008] } } },
      ),
    );
  });

  it('reports the apparent size at age, which fishing lowers', () => {
    const lengths = fitOf(exact, { apparentAges: [2] }).series.mean_length_age_2;
    expectRelative(lengths[0].estimate, MEANS[2], 1e-9);
    expect(MEANS[2] - lengths[9].estimate).toBeGreaterThan(0.2);
  });
});

describe('rates by size', () => {
  const H = [
    [120, -40, 5],
    [-40, 150, -30],
    [5, -30, 90],
  ];
  const ratesOf = (error) =>
    Object.entries(RANGES).flatMap(([name, lengths], size) =>
      indexOf(
        name,
        stock.map(({ totals }, t) => within(totals, lengths) * Math.exp(error * Math.sin(7 * t + 2 * size))),
      ),
    );
  const fitRates = (index, more) =>
    fitOf({ ...exact, index }, { indices: { rates: { sizes: RANGES, ...more } } }, { residuals: true });

  it('are compared with numbers at the start of the year', () => {
    expectRecovered(fitRates(ratesOf(0), { information: H }));
    expectRecovered(fitRates(ratesOf(0), { catchability: 'common' }));
  });

  it("cost r'H r / 2, with a missing rate dropped from the covariance", () => {
    const fit = fitRates(
      ratesOf(0.1).filter(({ index, year }) => index !== 'medium' || year !== 2005),
      { information: H },
    );
    const covariance = inverse(new Matrix(H));
    const cost = sum(stock, (_, t) => {
      const own = fit.residuals.filter(({ year }) => year === FIRST_YEAR + t);
      const sizes = own.map(({ name }) => Object.keys(RANGES).indexOf(name));
      const r = Matrix.columnVector(own.map(({ observed, predicted }) => Math.log(observed / predicted)));
      return (
        r
          .transpose()
          .mmul(inverse(covariance.selection(sizes, sizes)))
          .mmul(r)
          .get(0, 0) / 2
      );
    });
    expectRelative(fit.objective, cost, 1e-9);
  });

  it('take one matrix over all years', () => {
    const information = Matrix.eye(16).kroneckerProduct(new Matrix(H)).to2DArray();
    const whole = fitRates(ratesOf(0.1), { information, informationYears: [2000, 2015] });
    expectRelative(whole.objective, fitRates(ratesOf(0.1), { information: H }).objective, 1e-8);
  });
});

describe('reference points', () => {
  // A Beverton-Holt stock without noise, of R0 100,000 and steepness 0.7, under the plain-array equations.
  const F = SELECTIVITY.map((selected) => -Math.log(1 - 0.3 * selected));
  const harvestAt = (effort) => (_, j) => 1 - Math.exp(-effort * F[j]);
  const ssb0 = ssbOf(runStock([1e5], harvestAt(0))[0]);
  const recruits = [1e5];
  const history = (t, j) => harvestAt(Math.min(1, 0.2 * (t + 1)))(t, j);
  while (recruits.length < 17) {
    const depletion = ssbOf(runStock([...recruits, 0], history).at(-1)) / ssb0;
    recruits.push((2.8e5 * depletion) / (0.3 + 2.5 * depletion));
  }
  const truth = runStock(recruits, history);
  const fit = fitOf(dataOf(truth.slice(0, 15)), { ...FULL, fishingBy: 'length' }, { state: true });

  it('match a long run under multiples of the last pattern', () => {
    const equilibrium = (effort) => {
      const settled = runStock(Array(70).fill(1), harvestAt(effort)).at(-1);
      const R = (2.8e5 * ssbOf(settled) - 0.3 * ssb0) / (2.5 * ssbOf(settled));
      return { yield: R * yieldOf(settled), ssb: R * ssbOf(settled) };
    };
    const { msy, fmsy, ssbmsy } = fit.quantities;
    const effort = fmsy.estimate / F[6];
    expectRelative(fit.quantities.ssb0.estimate, ssb0, 1e-5);
    expectRelative(msy.estimate, equilibrium(effort).yield, 1e-5);
    expectRelative(ssbmsy.estimate, equilibrium(effort).ssb, 1e-5);
    for (const factor of [0.98, 1.02]) expect(equilibrium(factor * effort).yield).toBeLessThan(msy.estimate);
    expectRelative(fit.series.f_fmsy[14].estimate, 1 / effort, 1e-5);
    expectRelative(fit.series.ssb_ssb0[14].estimate, ssbOf(truth[14]) / ssb0, 1e-5);
  });

  it('carry the stock forward', () => {
    expectRelative(fit.forecast([]).biomass, ssbOf(truth[15]), 1e-5);
    const outlook = fit.forecast([yieldOf(truth[15])]);
    expectRelative(outlook.biomass, ssbOf(truth[16]), 1e-5);
    expectRelative(outlook.catchAt(F[6]), yieldOf(truth[16]), 1e-5);
    expect(fit.forecast([1e9, 0]).biomass).toBeGreaterThan(0);
  });

  it('are left out, with a notice, when the steepness cannot give the recruits', () => {
    const { quantities, notices } = fitOf(noisy, { ...FULL, steepness: 0.21 });
    expect(quantities).toEqual({});
    expect(notices).toContainEqual(expect.stringContaining('no reference points'));
  });
});

describe('on noisy data', () => {
  it('converges, with intervals that cover about 95%', () => {
    const covered = range(1, 61).flatMap((replicate) => {
      const truth = fishedStock(replicate);
      const { status, series } = fitOf(
        dataOf(truth, { cv: 0.1, replicate }),
        { mass: MASS, maturity: MATURITY },
        { standardErrors: true },
      );
      if (status !== 'converged') return [];
      return [
        [series.recruits[5], truth[5].recruits],
        [series.recruits[14], truth[14].recruits],
        [series.ssb[0], ssbOf(truth[0])],
        [series.ssb[14], ssbOf(truth[14])],
      ].map(([{ estimate, se }, value]) => Number(Math.abs(estimate - value) < 1.96 * se));
    });
    expect(covered.length / (4 * 60)).toBeGreaterThan(0.98);
    expect(mean(covered)).toBeGreaterThan(0.9);
    expect(mean(covered)).toBeLessThan(0.99);
  });

  it('has residuals and components that add up', () => {
    const { objective, residuals, components, series } = fitOf(
      noisy,
      { recruitmentSd: 0.3 },
      { residuals: true },
    );
    const logs = series.recruits.map(({ estimate }) => Math.log(estimate));
    expectRelative(components.recruitment, sum(logs, (value) => (value - mean(logs)) ** 2) / 0.18, 1e-9);
    expectRelative(
      objective - components.recruitment,
      sum(residuals, ({ observed, predicted }) => Math.log(observed / predicted) ** 2) / (2 * Math.log(1.01)),
      1e-9,
    );
    expectRelative(sum(Object.values(components)), objective, 1e-12);
    for (const { name } of residuals) expect(Object.keys(components)).toContain(`index:${name}`);
    expectRelative(
      sum(residuals, ({ residual }) => residual ** 2) / 2,
      objective - components.recruitment,
      1e-9,
    );
  });

  it.each(['none', 0.5])(
    'ties recruits that nothing sees to the mean, with recruitmentSd %s',
    (recruitmentSd) => {
      const index = exact.index.filter(({ year }) => year < 2014);
      const { status, series, notices } = fitOf(
        { ...exact, index },
        { ...FULL, recruitmentSd },
        { standardErrors: true },
      );
      expect(status).toBe('converged');
      const logs = series.recruits.map(({ estimate }) => Math.log(estimate));
      expect(logs[14]).toBeCloseTo(mean(logs.slice(0, 13)), 4);
      expect(series.recruits[14].se / series.recruits[14].estimate).toBeGreaterThan(0.5);
      expect(notices).toContainEqual(expect.stringContaining('No index sees'));
    },
  );

  it('has status catch-penalty, and names the year, when a class cannot give its catch', () => {
    const lengths = exact.lengths.map(({ counts, ...sample }) => ({
      ...sample,
      classes: [...EDGES, 200],
      counts: [...counts, sample.year === 2006 ? 500 : 0],
    }));
    const { status, message, series } = fitOf({ ...exact, lengths });
    expect(status).toBe('catch-penalty');
    expect(message).toContain('in 2006,');
    expect(series.f.every(({ estimate }) => Number.isFinite(estimate))).toBe(true);
  });

  it('counts the years of a catch penalty when they are many', () => {
    const lengths = exact.lengths.map(({ counts, ...sample }) => ({
      ...sample,
      classes: [...EDGES, 200],
      counts: [...counts, sample.year >= 2004 && sample.year <= 2009 ? 500 : 0],
    }));
    expect(fitOf({ ...exact, lengths }).message).toContain('in 6 years from 2004 to 2009,');
  });

  it('warns of indices that fit far worse than their CVs, and of a start far above the unfished stock', () => {
    const doubts = (data, settings) =>
      fitOf(data, settings).notices.filter((notice) => /too small|far above/.test(notice));
    expect(doubts(noisy, { initialState: 'free', recruitmentSd: 0.5 })).toEqual([]);
    expect(doubts(noisy, { indexCv: 0.03 })).toEqual([expect.stringContaining('too small')]);
    const swollen = dataOf(fishedStock(1, { initial: [1e5, 7e4, 5e4, 4e4, 3e4, 2e4, 3e6] }));
    expect(doubts(swollen, { initialState: 'free', recruitmentSd: 1 })).toEqual([
      expect.stringContaining('far above'),
    ]);
  });

  it('does not converge when the indices show no effect of the catch', () => {
    const index = exact.index.map((record) => ({ ...record, value: 1 }));
    expect(fitOf({ ...exact, index }, { recruitmentSd: 0.5 }).status).toBe('on-bound');
  });
});

describe('steering', () => {
  const usual = fitOf(noisy, {}, { state: true, standardErrors: true });

  it('reaches the same fit from a shorter one, and from a jittered start', () => {
    const shorter = Object.fromEntries(
      Object.entries(noisy).map(([table, records]) => [table, records.filter(({ year }) => year < 2012)]),
    );
    const start = fitOf(shorter, {}, { state: true }).parameters;
    expect([...start.keys()]).toEqual(range(2001, 2012).map((year) => `ln recruits ${year}`));
    let draws = 0;
    for (const search of [{ start }, { jitter: () => Math.sin(++draws) }])
      expect(fitOf(noisy, {}, { search }).objective).toBeCloseTo(usual.objective, 8);
    expect(draws).toBe(15);
  });

  it('holds a parameter, at the cost that its standard error implies', () => {
    const { estimate, se } = usual.series.recruits[7];
    const fixed = { parameter: 'ln recruits 2008', value: Math.log(estimate) + (0.1 * se) / estimate };
    const held = fitOf(noisy, {}, { search: { fixed }, state: true });
    expect(held.status).toBe('converged');
    expect(held.parameters.get(fixed.parameter)).toBe(fixed.value);
    expectRelative(held.objective - usual.objective, 0.005, 0.02);
  });

  it('predicts withheld values', () => {
    const isWithheld = ({ index, year }) => index === 'large' && year === 2015;
    const [value] = exact.index.filter(isWithheld);
    const withheld = [value, { ...value, year: 2016 }, { ...value, index: 'other' }];
    const { predictions } = fitOf(
      { ...exact, index: exact.index.filter((record) => !isWithheld(record)) },
      {},
      { withheld },
    );
    expectRelative(predictions[0], value.value, 1e-6);
    expect(predictions.slice(1)).toEqual([null, null]);
  });
});
