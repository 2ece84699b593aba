import { deviation, mean, range, sum, variance } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { expectRelative } from '../support/helpers.js';
import { designFor, historiesOf, historyOf } from '../support/simulation.js';

// It starts with 1000, 500 and 500 fish of 1, 2 and 4 kg, and in year 1 loses 187.5 of each older age to the net.
const stock = (more) => ({
  ages: [1, 3],
  naturalMortality: Math.LN2,
  growth: { lengths: [20, 50, 80], sd: 0 },
  lengthClasses: { from: 10, to: 70, width: 30 },
  mass: [1, 2, 4],
  maturity: [0, 1, 1],
  recruitment: { r0: 1000, steepness: 1 },
  fleets: { net: { selectivity: [0, 1, 1] } },
  history: { years: 3, fishing: [Math.LN2, 0, 0] },
  ...more,
});
const twoFleets = stock({ fleets: { net: { selectivity: [0, 1, 1] }, hook: { selectivity: [0, 1, 1] } } });
const steady = (years) => stock({ history: { years, fishing: Array(years).fill(0.2), initialF: 0.2 } });
const near = (values) => values.map((value) => expect.closeTo(value, 9));
const survey = { selectivity: [0, 1, 1], timing: 0, cv: 0 };

describe('catch', () => {
  test.each([
    ['t', 1.125],
    ['kg', 1125],
    ['numbers', 375],
  ])('is exact by default, in %s', (unit, caught) => {
    expect(historyOf(stock(), { catch: { unit } }).data.catch[0]).toEqual({
      year: 1,
      fleet: 'net',
      catch: expect.closeTo(caught, 9),
      unit,
    });
  });

  test('under-reporting, missing years and the CV told can differ by fleet', () => {
    const observation = {
      catch: {
        underReporting: 0.2,
        fleets: { hook: { underReporting: 0.6, missingYears: [2], reportedCv: 0.3 } },
      },
    };
    const records = historyOf(twoFleets, observation).data.catch.slice(0, 4);
    expect(records.map(({ fleet, catch: caught, cv }) => [fleet, caught, cv])).toEqual([
      ['hook', expect.closeTo(0.225, 9), 0.3],
      ['net', expect.closeTo(0.45, 9), undefined],
      ['hook', null, 0.3],
      ['net', 0, undefined],
    ]);
  });

  test('its error has mean 1 and the given CV', () => {
    const ratios = historiesOf(stock(), { catch: { cv: 0.5 } }, 10_000).map(
      ({ data }) => data.catch[0].catch / 1.125,
    );
    expectRelative(mean(ratios), 1, 0.017);
    expectRelative(deviation(ratios), 0.5, 0.04);
  });

  test('under-reporting can begin part way through', () => {
    const changes = { quota: { setting: 'catch.underReporting', from: 3, value: 0.25 } };
    const { data, truth } = historyOf(steady(4), { changes });
    expect(data.catch.map((record, year) => record.catch / truth.states[year].catch)).toEqual(
      near([1, 1, 0.75, 0.75]),
    );
  });

  test('by month sums to the year', () => {
    const records = historyOf(stock({ timeStep: 'month' }), { catch: { monthly: true } }).data.catch.slice(
      0,
      12,
    );
    expect(records.map(({ month }) => month)).toEqual(range(1, 13));
    expectRelative(
      sum(records, (record) => record.catch),
      1.125,
      1e-12,
    );
  });
});

describe('an index', () => {
  const valuesOf = (index, model = stock()) =>
    historyOf(model, { indices: { index } }).data.index.map(({ value }) => value);

  test('of a fleet is its catch over its effort', () => {
    expectRelative(valuesOf({ cv: 0 })[0], 1.125 / Math.LN2, 1e-12);
  });

  test('follows abundance to a power, times a creeping catchability', () => {
    expect(valuesOf(survey)).toEqual(near([3, 2, 2.5]));
    expect(valuesOf({ ...survey, unit: 'numbers' })).toEqual(near([1000, 750, 875]));
    expect(valuesOf({ ...survey, hyperstability: 0.5, creep: 0.1, catchability: 2 })).toEqual(
      near([2 * 3 ** 0.5, 2.2 * 2 ** 0.5, 2.42 * 2.5 ** 0.5]),
    );
  });

  test('by month falls through the season', () => {
    expect(valuesOf({ ...survey, months: [7, 1] }, stock({ timeStep: 'month' })).slice(0, 2)).toEqual(
      near([3, 1.5]),
    );
  });

  test('has an error of mean 1, the given CV and autocorrelation, whatever CV is told', () => {
    const runs = historiesOf(
      stock(),
      { indices: { index: { ...survey, cv: 0.4, autocorrelation: 0.6, reportedCv: 0.1 } } },
      10_000,
    );
    expect(runs[0].data.index[0].cv).toBe(0.1);
    const ratios = runs.map(({ data }) => data.index.map(({ value }, year) => value / [3, 2, 2.5][year]));
    expectRelative(
      mean(ratios, (run) => run[0]),
      1,
      0.014,
    );
    expectRelative(
      deviation(ratios, (run) => run[2]),
      0.4,
      0.035,
    );
    const logVariance = Math.log(1.16);
    const lagged = mean(
      ratios,
      (run) => (Math.log(run[1]) + logVariance / 2) * (Math.log(run[2]) + logVariance / 2),
    );
    expectRelative(lagged / logVariance, 0.6, 0.06);
  });

  test('with gaps keeps the values of the years that remain', () => {
    const recordsOf = (gaps) =>
      historyOf(steady(1000), { indices: { net: { autocorrelation: 0.5, ...gaps } } }).data.index;
    const whole = recordsOf({});
    expect(recordsOf({ years: [3, 12], every: 3, missingYears: [6] })).toEqual([
      whole[2],
      whole[8],
      whole[11],
    ]);
    const thinned = recordsOf({ missingRate: 0.3 });
    expectRelative(thinned.length, 700, 0.07);
    expect(thinned).toEqual(thinned.map(({ year }) => whole[year - 1]));
  });
});

describe('samples', () => {
  const shares = ({ counts }) => counts.map((count) => count / sum(counts));
  const roughly = (values) => values.map((value) => expect.closeTo(value, 3));

  test("follow a fleet's catch or a survey's view, and need fish", () => {
    const large = { sampleSize: 1e8 };
    const indices = { trawl: { selectivity: [1, 1, 0], timing: 0 } };
    const { data } = historyOf(stock(), {
      indices,
      ages: { net: large, trawl: large },
      lengths: { net: large },
    });
    expect(data.ages.map(({ year, fleet }) => `${fleet} ${year}`)).toEqual([
      'net 1',
      'trawl 1',
      'trawl 2',
      'trawl 3',
    ]);
    expect(shares(data.ages[0])).toEqual(roughly([0, 0.5, 0.5]));
    expect(shares(data.ages[1])).toEqual(roughly([2 / 3, 1 / 3, 0]));
    expect(data.lengths[0].classes).toEqual([10, 40, 70]);
    expect(shares(data.lengths[0])).toEqual(roughly([0, 0.5, 0.5]));
  });

  test('ageing error spreads each age, and keeps the oldest in the last', () => {
    // An SD of 0.5 misreads by one year or more with chance 0.158655 each way, and by two with 0.00135.
    const [sample] = historyOf(stock(), { ages: { net: { sampleSize: 1e8, ageingSd: 0.5 } } }).data.ages;
    expect(shares(sample)).toEqual(roughly([0.080003, 0.419997, 0.5]));
  });

  test('can be overdispersed, and told to be of another size', () => {
    const net = { sampleSize: 400, effectiveSampleSize: 20, reportedSampleSize: 50 };
    const samples = historiesOf(stock(), { ages: { net } }, 5000).map(({ data }) => data.ages[0]);
    expect(sum(samples[0].counts)).toBeCloseTo(50, 10);
    expectRelative(
      variance(samples, (sample) => shares(sample)[1]),
      0.25 / 20,
      0.06,
    );
  });
});

test('a further source of data moves neither the stock nor any other source', () => {
  const model = { ...twoFleets, recruitment: { r0: 1000, steepness: 0.8, sd: 0.5 } };
  const observation = { catch: { cv: 0.1 }, indices: { net: {} }, ages: { net: {} } };
  const before = historyOf(model, observation);
  const after = historyOf(model, {
    ...observation,
    indices: { hook: {}, net: {} },
    ages: { hook: {}, net: {} },
    lengths: { net: {} },
  });
  expect(after.truth.states).toEqual(before.truth.states);
  expect(after.data.catch).toEqual(before.data.catch);
  expect(after.data.index.filter(({ index }) => index === 'net')).toEqual(before.data.index);
  expect(after.data.ages.filter(({ fleet }) => fleet === 'net')).toEqual(before.data.ages);
});

test.each([
  [
    { indices: { nets: {} } },
    'observation.indices.nets: give a selectivity, for a survey, or a fleet. Did you mean "net"?',
  ],
  [
    { indices: { a: { fleet: 'hooks' } } },
    'observation.indices.a.fleet: no such fleet. Did you mean "hook"?',
  ],
  [{ indices: { net: { months: 'all' } } }, 'observation.indices.net.months: monthly data need'],
  [
    { indices: { net: { years: [1990, 2000] } } },
    'observation.indices.net: observes none of the simulated years, 1 to 3',
  ],
  [{ indices: { net: { missingYears: [1990] } } }, 'observation.indices.net.missingYears: 1990 is outside'],
  [{ indices: { a: { selectivity: [1, 1] } } }, 'observation.indices.a.selectivity: expected 3 values'],
  [{ catch: { fleets: { trap: {} } } }, 'observation.catch.fleets.trap: no such fleet'],
  [{ ages: { trap: {} } }, 'observation.ages.trap: no such fleet or survey'],
  [
    { ages: { net: { effectiveSampleSize: 500 } } },
    'observation.ages.net: effectiveSampleSize must not exceed',
  ],
])('refuses %j', (observation, message) => {
  expect(() => designFor(twoFleets, observation)).toThrow(message);
});
