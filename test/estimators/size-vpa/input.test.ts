import { sum } from 'd3-array';
import { describe, expect, it } from 'vitest';
import { fitData } from '../../../src/estimators/size-vpa/fit-data.js';
import { pooledCatches } from '../../../src/estimators/size-vpa/pooling.js';
import { InputError } from '../../../src/settings/input-error.js';
import { expectRelative } from '../../support/helpers.js';
import { BIOLOGY, dataOf, EDGES, fishedStock, fitOf, indexOf, RANGES, SETTINGS } from './own-stock.js';

const stock = fishedStock();
const exact = dataOf(stock);
const totals = exact.lengths.map(({ year, counts }) => ({ year, fleet: 'all', catch: sum(counts) }));

describe('raising', () => {
  // Each class holds one age, so its fish weigh 2 and 10 kg.
  const biology = {
    ages: [1, 2],
    naturalMortality: 0.2,
    growth: { lengths: [35, 65], sd: 1 },
    mass: [2, 10],
    indices: { cpue: { lengths: [20, 90] } },
  };
  const sample = (year, fleet, counts, more = {}) => ({ year, fleet, classes: [20, 50], counts, ...more });
  const caught = (year, fleet, amount, more = {}) => ({
    year,
    fleet,
    catch: amount,
    unit: 'numbers',
    ...more,
  });
  function expectRaised(records, lengths, expected, settings = {}) {
    const notices = [];
    const { catches } = fitData(
      { catch: records, lengths, index: indexOf('cpue', [1, 1]) },
      { ...biology, ...settings },
      notices,
    );
    expect(catches.map((row) => [...row.slice(1)].map((fish) => Number(fish.toFixed(6))))).toEqual(expected);
    return notices.join('\n');
  }

  it("goes by fleet, in each catch's unit", () => {
    expectRaised(
      [
        caught(2001, 'a', 1.6, { unit: 't' }),
        caught(2001, 'b', 50),
        caught(2002, 'a', 160, { unit: undefined }),
        caught(2002, 'b', 0),
      ],
      [sample(2001, 'a', [3, 1]), sample(2001, 'b', [1, 4]), sample(2002, 'a', [3, 1])],
      [
        [310, 140],
        [30, 10],
      ],
      { catchUnit: 'kg' },
    );
  });

  it('goes by month and zone where both tables have them', () => {
    const notices = expectRaised(
      [
        caught(2001, 'a', 100, { month: 1 }),
        caught(2001, 'a', 10, { month: 2 }),
        caught(2001, 'a', 4, { month: 3 }),
        caught(2002, 'a', 70, { zone: 'n' }),
        caught(2002, 'a', 5, { zone: 's' }),
      ],
      [
        sample(2001, 'a', [3, 0], { month: 1 }),
        sample(2001, 'a', [0, 1], { month: 2 }),
        sample(2002, 'a', [0, 9], { zone: 'n' }),
        sample(2002, 'a', [9, 0], { zone: 's' }),
      ],
      [
        [103, 11],
        [5, 70],
      ],
    );
    expect(notices).toContain('no length sample in some months');
  });

  it("borrows the nearest years' samples or a named fleet's, and never counts a survey as catch", () => {
    const notices = expectRaised(
      [caught(2001, 'a', 10), caught(2002, 'a', 10), caught(2003, 'a', 10), caught(2003, 'b', 20)],
      [sample(2001, 'a', [5, 0]), sample(2002, 'survey', [99, 1]), sample(2003, 'a', [0, 5])],
      [
        [10, 0],
        [5, 5],
        [0, 30],
      ],
      { borrowLengths: { b: 'a' } },
    );
    expect(notices).toContain('Fleet "a" has a catch but no length sample in some years');
    expect(notices).toContain('samples of "survey" that match no catch or index are not used');
  });

  it('leaves exact proportions as they are', () => {
    const lengths = exact.lengths.map((own) => ({
      ...own,
      counts: own.counts.map((count) => count / sum(own.counts)),
    }));
    const { series } = fitOf({ ...exact, lengths, catch: totals }, { catchUnit: 'numbers' });
    stock.forEach(({ recruits }, t) => expectRelative(series.recruits[t].estimate, recruits, 1e-6));
  });

  it('pools a stray large fish of a small sample with its neighbours', () => {
    const lengths = exact.lengths.map(({ counts, ...own }) => ({
      ...own,
      classes: [...EDGES, 110],
      counts: [...counts.map((count) => Math.round((500 * count) / sum(counts))), Number(own.year === 2012)],
    }));
    const data = { ...exact, lengths, catch: totals };
    expect(fitOf(data, { catchUnit: 'numbers', leastSampled: 0, tailShare: 0 }).status).toBe('catch-penalty');
    const pooled = fitOf(data, { catchUnit: 'numbers' });
    expect(pooled.status).toBe('converged');
    expectRelative(pooled.series.numbers[14].estimate, sum(stock[14].totals), 0.03);
  });
});

it('pools classes to a width', () => {
  const data = fitData(exact, { ...SETTINGS, poolWidth: 30 }, []);
  // From 90 cm up, 60 to 90, and the rest, since 20 to 30 is too narrow to stand alone.
  expect(pooledCatches(data, data.catches)[0].starts).toEqual([1, 5, 8, 9]);
});

it('says what it chose, given only the biology', () => {
  const unset = { initialState: undefined, recruitmentSd: undefined, indexCv: undefined, indices: undefined };
  const { notices } = fitOf({ ...exact, index: exact.index.filter(({ index }) => index === 'large') }, unset);
  for (const words of [
    'unfished in the first year',
    'SD of 0.6',
    'it is given 0.2',
    'catch rate of',
    'taken as numbers',
    'Without mass',
  ])
    expect(notices.join('\n')).toContain(words);
});

const withIndex = (name, index) => ({ indices: { ...SETTINGS.indices, [name]: index } });
const inNumbers = totals.map((record) => ({ ...record, unit: 'numbers' }));

it.each([
  [/growth: missing/, {}, { growth: undefined }],
  [/growth: give the spread/, {}, { growth: { ...BIOLOGY.growth, sd: undefined } }],
  [/naturalMortality: expected 7 values/, {}, { naturalMortality: [0.1, 0.2] }],
  [/naturalMortality: expected 9 values/, {}, { naturalMortality: { byClass: [0.1] } }],
  [/growth.shares.0: expected 9 shares/, {}, { growth: { shares: Array(7).fill([0.5, 0.5]) } }],
  [/steepness: expected at most 1/, {}, { steepness: 1.2 }],
  [/catchUnit: missing.*"all" in 2001/, { catch: totals }, {}],
  [/mass: missing.*catch in t/, { catch: totals }, { catchUnit: 't' }],
  [/mass: missing.*"large"/, {}, withIndex('large', { lengths: RANGES.large, unit: 'mass' })],
  [/"all" in 2003 is missing/, { catch: inNumbers.with(2, { ...inNumbers[2], catch: null }) }, {}],
  [
    /fleet "trap" has a catch but no length sample/,
    {
      lengths: exact.lengths.map((own) => ({ ...own, fleet: 'net' })),
      catch: inNumbers.map((own) => ({ ...own, fleet: 'trap' })),
    },
    {},
  ],
  [/lengths: 2004 has no catch/, { lengths: exact.lengths.toSpliced(3, 1) }, {}],
  [/every catch is 0/, { catch: inNumbers.map((own) => ({ ...own, catch: 0 })) }, {}],
  [/unknown index "lage". Did you mean "large"/, {}, withIndex('lage', { lengths: RANGES.large })],
  [/indices.large: no class starts from 120/, {}, withIndex('large', { lengths: [120, 150] })],
  [/indices.large.fleet: "net" has no length samples/, {}, withIndex('large', { fleet: 'net' })],
  [/"large" sees no fish/, {}, withIndex('large', { selectivity: Array(7).fill(0) })],
  [
    /indices.rates.information: expected a symmetric/,
    {},
    {
      indices: {
        rates: {
          sizes: { small: [20, 40], large: [60, 99] },
          information: [
            [1, 2],
            [2, 1],
          ],
        },
      },
    },
  ],
  [
    /15 values are needed.*14 in "small"/,
    { index: exact.index.filter(({ index }) => index === 'small') },
    { indices: { small: { lengths: RANGES.small } } },
  ],
  [/no index has two values/, { index: exact.index.filter(({ year }) => year === 2005) }, {}],
])('refuses: %s', (message, data, settings) => {
  const attempt = () => fitOf({ ...exact, ...data }, settings);
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});
