import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { limited } from '../../src/management/limits.js';
import { Evidence } from '../../src/management/new-data.js';
import { RULES } from '../../src/management/rules/registry.js';
import { visibleBefore, visibleIn } from '../../src/management/visible-data.js';
import { between, expectRelative } from '../support/helpers.js';

const ruleOf = (type) => RULES.find((rule) => rule.type === type);
const indexOf = (values, firstYear = 2001) =>
  values.map((value, at) => ({ year: firstYear + at, index: 'cpue', value }));

function advise({ type, ...settings }, situation) {
  const rule = ruleOf(type);
  const advice = rule.advise(
    {
      lastAdvice: 100,
      lastHistoricalCatch: 80,
      firstData: situation.data,
      evidence: new Evidence(),
      lastYearOf: (table) => situation.data[table].at(-1).year,
      notices: new Set(),
      ...situation,
    },
    rule.settings.parse(settings),
  );
  return advice.catch ?? advice;
}

describe('model-based rules', () => {
  // The catch is 1000 F, and FMSY is 0.2, so the catch at FMSY is 200.
  const outlookAt = (biomass) => ({
    biomass,
    unfishedBiomass: 100,
    msyBiomass: 40,
    fmsy: 0.2,
    catchAt: (f) => 1000 * f,
  });

  test.each([
    [{ type: 'constant-f' }, 10, 200],
    [{ type: 'constant-f', target: 0.75 }, 10, 150],
    [{ type: 'constant-f', f: 0.05 }, 10, 50],
    [{ type: 'hockey-stick', target: 0.8 }, 60, 160],
    [{ type: 'hockey-stick', target: 0.8 }, 28, 90],
    [{ type: 'hockey-stick', target: 0.8 }, 16, 20],
    [{ type: 'hockey-stick', floor: 0, relativeTo: 'unfished', trigger: 0.5, limit: 0.2 }, 26, 40],
    [{ type: 'ices' }, 50, 200],
    [{ type: 'ices', target: 0.5, trigger: 0.8 }, 8, 25],
    [{ type: 'forty-ten' }, 25, 100],
    [{ type: 'forty-ten', ramp: 'catch' }, 25, 160],
    [{ type: 'forty-ten', ramp: 'catch' }, 70, 200],
    [{ type: 'forty-ten', ramp: 'catch' }, 0, 0],
  ])('%j at a biomass of %d', (rule, biomass, expected) => {
    expect(advise(rule, { outlook: outlookAt(biomass) })).toBeCloseTo(expected, 10);
  });
});

test('constant rules', () => {
  expect(advise({ type: 'constant-catch' }, {})).toBe(80);
  expect(advise({ type: 'constant-catch', multiplier: 0.5 }, {})).toBe(40);
  expect(advise({ type: 'constant-catch', catch: 0 }, {})).toBe(0);
  expect(advise({ type: 'constant-effort', multiplier: 0.7 }, {})).toEqual({
    effort: 0.7,
    relativeTo: 'last-year',
  });
});

test('escapement closes at its threshold', () => {
  const rule = ruleOf('escapement');
  expect([0.41, 0.4].map((left) => rule.closes(left, rule.settings.parse({})))).toEqual([false, true]);
});

describe('index rules', () => {
  const doubling = [1, 2, 4, 8, 16];

  test.each([
    [{ type: 'two-over-three' }, [99, 9, 10, 11, 10, 12], 110],
    [{ type: 'two-over-three' }, doubling, 120],
    [{ type: 'two-over-three' }, doubling.toReversed(), 80],
    [{ type: 'index-slope' }, [50, ...doubling], 100 * (1 + 0.4 * Math.LN2)],
    [{ type: 'index-slope', gain: 5 }, doubling.toReversed(), 0],
    [
      { type: 'index-target', targetYears: [2001, 2002] },
      [13, 15, ...doubling],
      100 * (1 + 0.2 * Math.LN2 + 0.2 * (28 / 3 / 14 - 1)),
    ],
  ])('%j on %j', (rule, values, expected) => {
    expect(advise(rule, { data: { index: indexOf(values) } })).toBeCloseTo(expected, 10);
  });

  test('a slope is per year, across gaps', () => {
    const index = [0, 1, 3, 6, 7].map((years) => ({
      year: 2000 + years,
      index: 'cpue',
      value: Math.exp(0.1 * years),
    }));
    expect(advise({ type: 'index-slope' }, { data: { index } })).toBeCloseTo(104, 10);
  });

  test('too short an index gives no advice', () => {
    expect(() => advise({ type: 'two-over-three' }, { data: { index: indexOf([1, 2]) } })).toThrow(
      'fewer than 5 values',
    );
  });

  // Lc is 30, the mean length from there is (10 x 35 + 20 x 45 + 10 x 55)/40 = 45, and the reference is 0.75 x 30 + 0.25 x 110 = 50.
  const lengths = [
    { year: 2004, fleet: 'a', classes: [20, 30, 40, 50], counts: [50, 0, 0, 0] },
    { year: 2005, fleet: 'a', classes: [20, 30, 40, 50], counts: [9, 10, 20, 10] },
  ];

  test.each([
    ['slow growth', 0.1, [5, 10, 10, 10, 10, 12], 100 * 1.1 * 0.9 * 0.95],
    ['fast growth', 0.3, [5, 10, 10, 10, 10, 12], 100 * 1.1 * 0.9 * 0.9],
    ['a rise held to 20%', 0.1, [5, 10, 10, 10, 30, 30], 120],
    ['a fall held to 30%', 0.1, [1, 10, 10, 10, 2, 2], 70],
    ['no such limit below the trigger', 0.1, [9, 10, 10, 10, 2, 2], (100 * 0.2 * 0.9 * 0.95) / 1.4],
  ])('rfb: %s', (_, k, values, expected) => {
    expect(advise({ type: 'rfb', linf: 110, k }, { data: { index: indexOf(values), lengths } })).toBeCloseTo(
      expected,
      10,
    );
  });

  test("rfb's trigger is set once, and its growth comes from the stock", () => {
    const data = { index: indexOf([10, 10, 10, 10, 7, 7]), lengths };
    expect(
      advise({ type: 'rfb', linf: 110, k: 0.1 }, { data, firstData: { index: indexOf([10]) } }),
    ).toBeCloseTo(100 * 0.7 * 0.9 * 0.5 * 0.95, 10);
    const assumed = ruleOf('rfb').assume({}, { stock: { length: { mean: [0, 50, 75, 87.5, 93.75, 99] } } });
    expect(assumed).toEqual({ linf: expect.closeTo(100, 9), k: expect.closeTo(Math.LN2, 9) });
  });

  test("advice ignores the index's unit, and follows the catch's", () => {
    const rules = fc.constantFrom(
      { type: 'two-over-three' },
      { type: 'index-slope' },
      { type: 'index-target', targetYears: [2001, 2003] },
      { type: 'rfb', linf: 110, k: 0.1 },
    );
    fc.assert(
      fc.property(
        rules,
        fc.array(between(0.5, 2), { minLength: 5, maxLength: 9 }),
        between(1e-3, 1e3),
        between(1e-3, 1e3),
        (rule, values, unit, catchUnit) => {
          const scaled = advise(rule, {
            lastAdvice: 100 * catchUnit,
            data: { index: indexOf(values.map((value) => unit * value)), lengths },
          });
          expectRelative(
            scaled,
            catchUnit * advise(rule, { data: { index: indexOf(values), lengths } }),
            1e-11,
          );
        },
      ),
    );
  });
});

test.each([
  [200, 100, { maxIncrease: 0.25 }, undefined, 125],
  [10, 100, { maxDecrease: 0.2 }, undefined, 80],
  [10, 100, { maxDecrease: 0.2, whenAbove: 1 }, 1, 80],
  [10, 100, { maxDecrease: 0.2, whenAbove: 1 }, 0.99, 10],
  [50, 0, { maxIncrease: 0.25 }, undefined, 50],
  [200, 100, { maxDecrease: 0.1, maxTac: 60 }, undefined, 60],
  [0, 100, { minTac: 5 }, undefined, 5],
])(
  'advice of %d after %d under %j at a status of %s becomes %d',
  (advice, previous, limits, status, expected) => {
    expect(limited(advice, previous, limits, status)).toBe(expected);
  },
);

test('data arrive after their lag, by table, and in season by month', () => {
  const years = [2001, 2002, 2003].map((year) => ({ year }));
  expect(visibleIn({ catch: years, ages: years }, 2003, { ages: 2 })).toEqual({
    catch: years.slice(0, 2),
    ages: years.slice(0, 1),
  });
  const months = [2, 3].map((month) => ({ year: 2003, month }));
  expect(visibleBefore({ catch: years, index: months }, 2003, 3)).toEqual({
    catch: years.slice(0, 2),
    index: [months[0]],
  });
});
