import { range } from 'd3-array';
import { describe, expect, it } from 'vitest';
import { MANAGEMENT_STATISTICS } from '../../src/statistics/management-statistics.js';
import { performanceOf, performanceOfSamples } from '../../src/statistics/performance.js';
import { decision, failedProjection, loop, projection } from './made-up-loops.js';

const loops = (futures, options) => futures.map((future) => loop([projection('p', future)], options));
const score = (statistic, window, cells, weights) =>
  performanceOf({ statistic, procedure: 'p', window }, cells, weights);
const valueOf = (statistic, window, future, options) =>
  score(statistic, window, [loops([future], options)]).estimate;

describe('within one replicate', () => {
  const future = {
    ssb: [0.3, 0.4, 1.2, 1.5, 1.1],
    f: [1.5, 0.5, 1.1, 0.9, 0.8],
    catches: [100, 5, 10, 85, 50],
    shortfalls: [20, 0, 0, 0, 0],
    decisions: [
      decision(2001, 120),
      decision(2002, 0),
      decision(2003, 10),
      decision(2004, 10, { fallback: true }),
      decision(2005, 15),
    ],
  };
  // Over 2001-2005, and over 2002-2003.
  const expected = {
    pgk: [2 / 5, 0],
    pgk_final: [1, 0],
    p_overfished: [2 / 5, 1 / 2],
    p_overfishing: [2 / 5, 1 / 2],
    risk1: [1 / 5, 0],
    risk2: [1, 0],
    risk3: [1, 0],
    lowest_depletion: [0.3, 0.4],
    mean_catch: [50, 7.5],
    catch_msy: [0.5, 0.075],
    aav: [(20 + 95 + 5 + 75 + 35) / 250, 2], // (95 + 5)/15, held since 7.5 t is a shutdown
    tac_change: [(40 / 80 + 1 + 0 + 0.5) / 4, 1],
    p_shutdown: [1 / 5, 1 / 2],
    p_shortfall: [1 / 5, 0],
    fallback_rate: [1 / 5, 0],
    p_long_fallback: [0, 0],
    risk1_long_fallback: [0, 0],
  };

  it.each(MANAGEMENT_STATISTICS.map(({ name }) => name))('%s matches a worked case', (name) => {
    expect(valueOf(name, [2001, 2005], future)).toBeCloseTo(expected[name][0], 12);
    expect(valueOf(name, [2002, 2003], future)).toBeCloseTo(expected[name][1], 12);
  });

  it.each([
    [9e-7, [1, 0, 0]],
    [1.1e-6, [0, 1, 1]],
  ])('scores a ratio that is %f on the wrong side of 1', (gap, values) => {
    const near = { ssb: [1 - gap], f: [1 + gap] };
    expect(['pgk', 'p_overfished', 'p_overfishing'].map((name) => valueOf(name, [2001, 2001], near))).toEqual(
      values,
    );
  });

  it('holds a change to 200% only where it rests on almost no catch', () => {
    expect(valueOf('aav', [2001, 2002], { catches: [1, 1] })).toBe(2);
    expect(valueOf('aav', [2001, 2002], { catches: [10, 10] })).toBe(70 / 20);
    const reopened = (from) => ({ ssb: [1, 1], decisions: [decision(2001, from), decision(2002, 50)] });
    expect(valueOf('tac_change', [2002, 2002], reopened(0.001))).toBe(2);
    expect(valueOf('tac_change', [2002, 2002], reopened(10))).toBe(4);
  });

  it.each([
    [[true, true, false, true], 2004, 0],
    [[false, true, true, true], 2004, 1],
    [[false, true, true, true], 2003, 0],
  ])('finds a long run in the fallbacks %j by %i, and its risk', (fallbacks, last, expected) => {
    const decisions = fallbacks.map((fallback, i) => decision(2001 + i, 80, { fallback }));
    const run = { ssb: [1, 1, 0.1, 0.1], decisions };
    expect(valueOf('p_long_fallback', [2003, last], run)).toBe(expected);
    expect(valueOf('risk1_long_fallback', [2001, last], run)).toBe(expected / 2);
  });

  it('dates a change of limit by its advice, and a fallback by its decision', () => {
    const decisions = [
      decision(2001, 100, { adviceYear: 2002 }),
      decision(2001, 1, { kind: 'open' }),
      decision(2002, 150, { adviceYear: 2003 }),
      decision(2003, 150, { adviceYear: 2004, fallback: true }),
    ];
    const lagged = { ssb: [1, 1, 1, 1], decisions };
    expect(valueOf('tac_change', [2001, 2001], lagged)).toBeNull();
    expect(valueOf('tac_change', [2001, 2002], lagged)).toBe(20 / 80);
    expect(valueOf('tac_change', [2003, 2003], lagged)).toBe(0.5);
    expect(valueOf('fallback_rate', [2003, 2003], lagged)).toBe(1);
    expect(valueOf('fallback_rate', [2004, 2004], lagged)).toBeNull();
  });

  it.each([
    ['aav', { catches: [0] }, {}],
    ['catch_msy', { catches: [5] }, { msy: 0 }],
    ['pgk', { f: [Infinity] }, {}],
    ['risk3', { ssb: [NaN] }, {}],
    ['tac_change', { ssb: [1], decisions: [decision(2000, 0), decision(2001, 5)] }, {}],
  ])('%s is missing when its denominator is zero', (name, zero, options) => {
    expect(score(name, [2001, 2001], [loops([zero], options)])).toEqual({
      estimate: null,
      mcse: null,
      n: 0,
      nFailed: 0,
    });
  });

  it('refuses an unknown statistic, procedure or year', () => {
    const cells = [loops([future])];
    expect(() => score('pkg', [2001, 2005], cells)).toThrow(/pkg/);
    expect(() => score('pgk', [2001, 2006], cells)).toThrow(/2006/);
    expect(() => performanceOf({ statistic: 'pgk', procedure: 'q', window: [2001, 2001] }, cells)).toThrow(
      /"q"/,
    );
  });
});

describe('across replicates', () => {
  const year = [2001, 2001];
  const catching = (...catches) => loops(catches.map((caught) => ({ catches: [caught] })));
  const failed = loop([failedProjection('p')]);
  const near = (estimate, mcse, n, nFailed = 0) => ({
    estimate: expect.closeTo(estimate, 12),
    mcse: expect.closeTo(mcse, 12),
    n,
    nFailed,
  });

  it('takes sd / sqrt(n), and counts a failed projection apart', () => {
    expect(score('mean_catch', year, [[...catching(10, 20, 60), failed]])).toEqual(
      near(30, Math.sqrt(700 / 3), 3, 1),
    );
  });

  it('tells the three risks apart', () => {
    const cells = [
      loops(
        [
          [0.1, 0.1],
          [1, 0.1],
          [1, 0.1],
          [0.1, 1],
          [1, 1],
        ].map((ssb) => ({ ssb })),
      ),
    ];
    expect(score('risk1', [2001, 2002], cells).estimate).toBeCloseTo(0.5, 12);
    expect(score('risk2', [2001, 2002], cells).estimate).toBeCloseTo(0.8, 12);
    expect(score('risk3', [2001, 2002], cells)).toEqual(near(0.6, Math.sqrt((0.6 * 0.4) / 5), 5));
  });

  it('takes the 15th percentile, with its error from order statistics', () => {
    const cell = loops(range(100, 0, -1).map((ssb) => ({ ssb: [ssb] })));
    expect(score('lowest_depletion', year, [cell])).toEqual(near(15.85, Math.sqrt(12.75), 100));
  });

  it('pools within a replicate, and leaves out a cell of weight 0', () => {
    // 3:1 within replicates gives 15, 25 and 65.
    const cells = [catching(10, 20, 60), catching(30, 40, 80), [failed, failed, failed]];
    expect(score('mean_catch', year, cells, [3, 1, 0])).toEqual(near(35, Math.sqrt(700 / 3), 3));
  });

  it('keeps the weight of a cell that lacks some values, and has none if it lacks all', () => {
    const full = catching(10, 10, 10);
    expect(score('mean_catch', year, [full, [failed, ...catching(30, 30)]])).toEqual(near(20, 0, 3, 1));
    expect(score('mean_catch', year, [full, [failed, failed, failed]])).toMatchObject({
      estimate: null,
      nFailed: 3,
    });
  });

  it('pools each year before it takes the worst', () => {
    const cells = [
      [0.1, 1],
      [1, 0.1],
    ].map((ssb) => loops([{ ssb }, { ssb }]));
    expect(score('risk3', [2001, 2002], cells, [1, 3]).estimate).toBe(0.75);
  });

  it('takes the percentile of the mixture', () => {
    // With 1/4 of the weight spread over 0 to 1, 15% lies below 0.6.
    const cells = [0, 5].map((from) =>
      range(1000).map((i) => ({ failed: false, values: [from + i / 1000] })),
    );
    expect(performanceOfSamples('lowest_depletion', cells, [1, 3]).estimate).toBeCloseTo(0.6, 2);
  });
});
