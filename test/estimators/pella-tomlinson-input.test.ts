import { describe, expect, test } from 'vitest';
import { averageMonths } from '../../src/estimators/average-months.js';
import { pellaTomlinson } from '../../src/estimators/pella-tomlinson/index.js';
import { ESTIMATORS } from '../../src/estimators/registry.js';
import { InputError } from '../../src/settings/input-error.js';
import { parseSettings } from '../../src/settings/parse-settings.js';
import { expectRelative } from '../support/helpers.js';
import { fit, HIGH, indexRecords, simulate, TWO_WAY } from './production-data.js';

const parse = (written) => parseSettings(pellaTomlinson.settings, written);
const data = simulate(TWO_WAY, HIGH, 0.1);
const each = (rows, change) => rows.map((row) => ({ ...row, ...change }));
const changing = (rows, at, change) => rows.with(at, { ...rows[at], ...change });
const short = indexRecords([3, 2, 1], 'survey');

describe('settings', () => {
  test.each([
    [{}, { shape: 2, cmax: 'estimate', initialDepletion: 1, indexTiming: 'mid-catch', indexSd: 'estimate' }],
    [{ preset: 'low' }, { shape: 1.3, cmax: 0.05 }],
    [
      { preset: 'high', cmax: 'estimate' },
      { shape: 0.55, cmax: 'estimate' },
    ],
    [{ preset: 'implied-high' }, { shape: 1.5221496, cmax: 0.078947883 }],
    [{ preset: 'implied-low' }, { shape: 1.6211768, cmax: 0.019348372 }],
    [
      { preset: 'implied', shape: 2 },
      { shape: 2, cmax: 'implied' },
    ],
  ])('%j is filled in, and parses to itself', (written, expected) => {
    expect(parse(written)).toMatchObject(expected);
    expect(parse(parse(written))).toEqual(parse(written));
  });

  test('a study resolves only what is implied', () => {
    const assume = (written) =>
      pellaTomlinson.assume(parse(written), { production: { shape: 1.4, cmax: 0.07 } });
    expect(assume({ preset: 'implied' })).toMatchObject({ shape: 1.4, cmax: 0.07 });
    expect(assume({ shape: 'implied' })).toMatchObject({ shape: 1.4, cmax: 'estimate' });
    expect(fit(data, assume({ preset: 'implied' })).quantities.shape.estimate).toBe(1.4);
  });

  test('an outline that could never be fitted is refused', () => {
    const indices = [{ name: 'longline', unit: 'mass', monthly: false, byZone: false }];
    const outline = { tables: ['catch', 'index'], years: [1981, 2010], catchUnit: 't', indices };
    const check = (written, change) => () => pellaTomlinson.check(parse(written), { ...outline, ...change });
    expect(check({ preset: 'implied', indices: ['longline'] })).not.toThrow();
    expect(check({}, { catchUnit: 'numbers' })).toThrow('catch in t');
    expect(check({}, { catchUnit: 'kg' })).toThrow('catch in t');
    expect(check({ indices: ['longlin'] })).toThrow('Did you mean "longline"?');
    expect(check({ indexYears: [2008, 2020] })).toThrow(/indexYears: .*needs 4 years.*only 3/);
    expect(check({ cmax: 0.6 })).toThrow('cmax: expected at most 0.500');
  });

  test('the estimator is registered', () => expect(ESTIMATORS).toContain(pellaTomlinson));
});

test.each([
  [{}, { preset: 'hihg' }, /preset: expected/],
  [{}, { preset: 'implied' }, /preset: .*implied-high or implied-low/],
  [{}, { cmax: 'implied' }, /cmax: .*give numbers/],
  [{}, { cmax: 0.6 }, /cmax: .*unstable/],
  [{}, { indices: ['cpeu'] }, /indices.0: unknown index "cpeu".*cpue/],
  [{}, { indexSd: 'data' }, /indexSd: .*"cpue" has none in 1981/],
  [{}, { indexYears: [1950, 1960] }, /none is long enough.*indexYears.*has 0/],
  [{ catch: changing(data.catch, 3, { catch: null }) }, {}, /fleet "all" in 1984 is missing/],
  [{ catch: data.catch.toSpliced(3, 1) }, {}, /1984 has no catch for fleet "all"/],
  [{ catch: each(data.catch, { unit: 'numbers' }) }, {}, /in numbers; expected mass/],
  [{ catch: changing(data.catch, 0, { unit: 'kg' }) }, {}, /in 1982 has no unit/],
  [{ catch: each(data.catch, { catch: 0 }) }, {}, /every catch is 0/],
  [{ catch: undefined }, {}, /no catches/],
  [{ index: undefined }, {}, /no values/],
  [{ index: short }, {}, /none is long enough.*"survey" needs 4 years/],
  [{ index: short.slice(1) }, { indexSd: 0.2 }, /2 values cannot determine 3 parameters/],
  [{ index: [...data.index, ...short] }, { indices: ['cpue', 'survey'] }, /indices: "survey" needs 4 years/],
  [{ index: [...data.index, data.index[2]] }, {}, /more than one value for 1983/],
  [{ index: changing(data.index, 2, { month: 3 }) }, {}, /mixes monthly and yearly/],
  [
    { index: changing(each(data.index, { unit: 'mass' }), 2, { unit: 'numbers' }) },
    {},
    /mixes mass and numbers/,
  ],
])('bad input %# is refused', (change, settings, message) => {
  expect(() => fit({ ...data, ...change }, settings)).toThrow(message);
  expect(() => fit({ ...data, ...change }, settings)).toThrow(InputError);
});

describe('other forms of the same data give the same fit', () => {
  const split = data.catch.flatMap((row) => [
    { ...row, fleet: 'line', zone: 'north', month: 2, catch: row.catch / 4, unit: 't' },
    { ...row, fleet: 'net', zone: 'south', month: 9, catch: row.catch * 750, unit: 'kg' },
  ]);
  const seasonal = data.index.flatMap((row, t) => [
    { ...row, month: 1, value: row.value / 3 },
    ...(t < 15 ? [{ ...row, month: 7, value: row.value * 3 }] : []),
  ]);
  const early = { year: 1970, index: 'cpue', value: 9 };

  test.each([
    ['rows in reverse', { catch: data.catch.toReversed(), index: data.index.toReversed() }, {}, []],
    ['catch all in kg', { catch: each(data.catch, { unit: 'kg' }) }, {}, []],
    ['catch split up, in t and kg', { catch: split }, {}, ['converted to t']],
    [
      'a fleet with absent years',
      { catch: [...data.catch, { year: 1990, fleet: 'net', catch: 0 }] },
      {},
      ['taken as 0'],
    ],
    ['a catch cv', { catch: each(data.catch, { cv: 0.1 }) }, {}, ['taken as exact']],
    ['an index cv', { index: each(data.index, { cv: 0.1 }) }, {}, ['indexSd: data']],
    ['an index in numbers', { index: each(data.index, { unit: 'numbers' }) }, {}, ['in numbers']],
    ['a value before the catches', { index: [early, ...data.index] }, {}, ['outside the catch years']],
    ['a value outside indexYears', { index: [early, ...data.index] }, { indexYears: [1975, 2010] }, []],
    ['a short index', { index: [...data.index, ...short] }, {}, ['"survey" is left out']],
    ['an index not chosen', { index: [...data.index, ...short] }, { indices: ['cpue'] }, []],
    ['a season whose best month is lost', { index: seasonal }, {}, ['averaged to years']],
    ['a preset wholly overridden', {}, { preset: 'low', shape: 2, cmax: 'estimate' }, ['has no effect']],
  ])('%s', (_, change, settings, notices) => {
    const [expected, result] = [fit(data), fit({ ...data, ...change }, settings)];
    for (const name of ['K', 'q:cpue'])
      expectRelative(result.quantities[name].estimate, expected.quantities[name].estimate, 1e-6);
    expect(result.notices).toEqual(notices.map((text) => expect.stringContaining(text)));
  });
});

test('each zone of an index has its own q', () => {
  const south = data.index.map((row) => ({ ...row, zone: 'south', value: 5 * row.value }));
  const { quantities } = fit(
    { ...data, index: [...each(data.index, { zone: 'north' }), ...south] },
    { indices: ['cpue'] },
  );
  expectRelative(quantities['q:cpue:south'].estimate, 5 * quantities['q:cpue:north'].estimate, 1e-9);
});

test('complete years average to their geometric means', () => {
  const years = [
    [2, 8],
    [1, 9],
  ].map((values) => values.map((value, i) => ({ month: i + 1, value })));
  averageMonths(years).forEach((mean, i) => expectRelative(mean, [4, 3][i], 1e-6));
});

test('years that share no month with the rest get a warning', () => {
  const index = data.index.map((row, t) => ({ ...row, month: t < 15 ? 3 : 9 }));
  expect(fit({ ...data, index }).notices).toContainEqual(expect.stringContaining('share no month'));
});
