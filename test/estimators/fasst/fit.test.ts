import { describe, expect, test } from 'vitest';
import { compareGroupings, groupingsOf } from '../../../src/estimators/fasst/groupings.js';
import { fasst } from '../../../src/estimators/fasst/index.js';
import { trueValue } from '../../../src/operating-models/truth.js';
import { override, withoutNulls } from '../../../src/settings/override.js';
import { parseSettings } from '../../../src/settings/parse-settings.js';
import { expectRelative } from '../../support/helpers.js';
import { miniature, QUICK } from './support.js';

// So many tags are all but free of noise, and their weight makes them count as a hundred thousand.
const many = { releases: 1e9 };
const { data, truth, assumed } = miniature({}, { tags: { upper: many, lower: many } });

describe('a fit from starts 30% away', () => {
  const settings = assumed({
    standardErrors: true,
    weights: { tags: 1e-4 },
    fleets: { net: { effortDeviations: { sd: 0.02 } } },
  });
  const lines = [];
  const fit = fasst.fit(data, settings, {
    standardErrors: true,
    residuals: true,
    state: true,
    progress: (line) => lines.push(line),
  });

  test('recovers the truth', () => {
    expect([settings.growth.linf, settings.growth.k, settings.naturalMortality]).toEqual([
      { start: 59.5 },
      { start: 1.17 },
      { start: 1.95 },
    ]);
    expect(fit.status).toBe('converged');
    expect(Object.keys(fit.quantities)).toContain('movement.strait.rate.1');
    for (const [name, { estimate }] of Object.entries(fit.quantities))
      expectRelative(estimate, trueValue(truth, name, null), 0.03);
    for (const [name, rows] of Object.entries(fit.series))
      for (const { year, estimate } of rows) expectRelative(estimate, trueValue(truth, name, year), 0.03);
    expectRelative(
      Object.values(fit.components).reduce((all, part) => all + part),
      fit.objective,
      1e-12,
    );
    expect(lines[0]).toMatch(/^phase 1 of 2/);
    expect(lines.at(-1)).toMatch(/^standard errors/);
  });

  test('has standard errors that match the profile of the posterior', () => {
    const { estimate, se } = fit.quantities.naturalMortality;
    const rises = [-2, 2].map((errors) => {
      const fixed = {
        parameter: 'ln naturalMortality',
        value: Math.log(estimate) + (errors * se) / estimate,
      };
      const held = fasst.fit(data, settings, { ...QUICK, search: { start: fit.parameters, fixed } });
      expect(held.status).toBe('converged');
      return held.objective - fit.objective;
    });
    expectRelative((rises[0] + rises[1]) / 2, 2, 0.03);
  });

  test('is found again from a jittered start', () => {
    let draws = 0;
    const again = fasst.fit(data, settings, {
      ...QUICK,
      search: { start: fit.parameters, jitter: () => 0.03 * Math.sin(draws++) },
    });
    expect(draws).toBe(fit.parameters.size);
    expect(Math.abs(again.objective - fit.objective)).toBeLessThan(1e-3);
  });

  test('names a parameter that ends on a bound', () => {
    const bounded = { ...settings, naturalMortality: { start: 2, bounds: [1.6, 3] } };
    const { status, message } = fasst.fit(data, bounded, { ...QUICK, search: { start: fit.parameters } });
    expect([status, message]).toEqual([
      'on-bound',
      expect.stringContaining('naturalMortality is on its lower bound'),
    ]);
  });

  test('is not converged if the data say nothing of a parameter', () => {
    // With a steepness of 1 and equal movement at all sizes, nothing depends on maturity.
    const idle = {
      ...settings,
      recruitment: { ...settings.recruitment, steepness: 1 },
      maturity: { shareOfLinf: { start: 0.5 } },
    };
    const { status, message } = fasst.fit(data, idle, { ...QUICK, search: { start: fit.parameters } });
    expect([status, message]).toEqual([
      'hessian-not-positive-definite',
      expect.stringContaining('maturity.shareOfLinf'),
    ]);
  });

  test('warns when the data are badly fitted', () => {
    const wrong = { ...settings, growth: { ...settings.growth, linf: 60, k: 0.5 } };
    const { notices } = fasst.fit(data, wrong, { ...QUICK, search: { start: fit.parameters } });
    expect(notices.join()).toContain('The residuals of the lengths table');
    expect(fit.notices.join()).not.toContain('The residuals of');
  });
});

describe('in a study', () => {
  test('settings parse to themselves, and what is written stands', () => {
    const settings = assumed({
      naturalMortality: 1.2,
      growth: { k: 'known' },
      movement: { strait: { rate: { phase: 3 } } },
    });
    expect(parseSettings(fasst.settings, settings)).toEqual(settings);
    expect(settings).toMatchObject({ naturalMortality: 1.2, growth: { k: 0.9 }, standardErrors: false });
    expect(settings.movement.strait.rate).toEqual([
      { start: 1.3, phase: 3 },
      { start: 0.35, phase: 3 },
    ]);
    expect(settings.zones).toEqual({ north: { recruitShare: 2 }, south: { recruitShare: { start: 1.3 } } });
  });

  test('without tags, movement is fixed', () => {
    expect(assumed({ weights: { tags: 0 } }).movement.strait.rate).toEqual([1, 0.5]);
  });

  test('settings for data that are not observed are refused beforehand', () => {
    const outline = { tables: ['catch', 'effort'], years: [1, 9], catchUnit: 't', indices: [] };
    expect(() => fasst.check({ otoliths: { maxAge: 3 } }, outline)).toThrow(
      'observation.otoliths gives no such data',
    );
  });
});

test.each([
  [{ growth: { linf: 'estimate' } }, {}, 'growth.linf.start: missing'],
  [{ growth: { linf: 'known' } }, {}, 'only a study knows'],
  [{ growth: { linf: { start: 80, bounds: [50, 130] } } }, {}, 'below its top, 120'],
  [{ naturalMortality: { start: 1, bounds: [2, 3] } }, {}, 'outside its bounds'],
  [{ zones: { north: { recruitShare: { start: 1 } } } }, {}, 'fix one of them'],
  [{ fleets: { net: null } }, {}, 'fleets.net: missing'],
  [{ merge: { sea: ['north', 'suoth'] } }, {}, 'Did you mean "south"'],
  [
    {},
    { otoliths: [1, 2].map((age) => ({ fleet: 'hook', year: 2002, month: 3, age, length: 50, count: 1 })) },
    'ring counts',
  ],
  [{ catchUnit: 'kg' }, {}, 'the catch table says t'],
  [{}, { effort: data.effort.slice(1) }, 'has catch but no effort'],
  [{}, { effort: data.effort.with(0, { ...data.effort[0], effort: null }) }, 'is missing'],
  [{}, { tags: data.tags.map((record) => ({ ...record, zone: undefined })) }, 'need their zone'],
])('refuses case %#', (change, tables, message) => {
  const settings = withoutNulls(override(assumed(), change));
  expect(() => fasst.fit({ ...data, ...tables }, settings, QUICK)).toThrow(message);
});

describe('groupings', () => {
  test('join adjacent zones only', () => {
    const chain = groupingsOf(
      ['a', 'b', 'c'],
      [
        ['a', 'b'],
        ['c', 'b'],
      ],
      32,
    );
    expect(chain).toEqual([[], [['a', 'b']], [['b', 'c']], [['a', 'b', 'c']]]);
    const square = [
      ['a', 'b'],
      ['b', 'c'],
      ['c', 'd'],
      ['d', 'a'],
    ];
    expect(groupingsOf(['a', 'b', 'c', 'd'], square, 32).length).toBe(12);
    expect(groupingsOf(['a', 'b', 'c', 'd'], square, 8)).toBeUndefined();
  });

  test('are compared only where they converged', () => {
    const row = (negativeLogLikelihood, parameters, status = 'converged') => ({
      grouping: [],
      fit: { status, support: { negativeLogLikelihood, parameters, deviations: 0 } },
    });
    const rows = compareGroupings([row(100, 10), row(101, 8), row(50, 8, 'on-bound'), row(1e5, 8)]);
    expect(rows.slice(0, 3).map(({ deltaAic }) => deltaAic)).toEqual([2, 0, null]);
    expectRelative(rows[1].p, Math.exp(-1), 1e-12);
    expect([rows[2].p, rows[3].p]).toEqual([null, 0]);
  });
});
