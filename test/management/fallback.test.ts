import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { withPreset } from '../../src/scenarios/cells.js';
import { designOf } from '../../src/scenarios/design.js';
import { scratchFolder } from '../support/helpers.js';
import { FITTED, loop, replicateOf, SWORDFISH } from './support.js';

const RULES = ['two-over-three', 'index-slope', { type: 'index-target', targetYears: [1971, 1975] }, 'rfb'];
const observing = (index, lengths = {}) => ({
  observation: { indices: { longline: { cv: 0.05, ...index } }, lengths: { longline: lengths } },
});
const actedIn = ({ decisions }) => decisions.filter(({ fallback }) => !fallback).map(({ year }) => year);

describe.each(RULES)('the rule %j', (rule) => {
  const under = (index) => loop(SWORDFISH, { rule }, { years: 7 }, observing(index));

  test('acts once on an index that has ended', () => {
    const projection = under({ years: [1971, 2000] });
    expect(actedIn(projection)).toEqual([2001]);
    expect(projection.decisions[1]).toMatchObject({
      status: 'no-new-data',
      message: expect.stringContaining('2000'),
    });
    expect(new Set(projection.years.map(({ tac }) => tac)).size).toBe(1);
  });

  test('acts once on each value of a sparse index', () => {
    const projection = under({ every: 3 });
    expect(actedIn(projection)).toEqual([2001, 2002, 2005]);
    expect(projection.notices.join()).not.toContain('gaps');
  });

  test('passes over one missing year, tells of a few, and gives no advice across many', () => {
    const [one, few, many] = [[1998], [1996, 1997, 1998], range(1976, 1999)].map((missingYears) =>
      under({ missingYears }),
    );
    expect([one, few, many].map((projection) => actedIn(projection)[0])).toEqual([2001, 2001, 2004]);
    expect([one, few].map(({ notices }) => notices.join().includes('gaps'))).toEqual([false, true]);
    expect(many.decisions[0].message).toContain('reach back to 1973');
  });

  test('gives no advice from an index that ended long ago', () => {
    expect(actedIn(under({ years: [1971, 1990] }))).toEqual([]);
  });
});

test('rfb needs new lengths as well', () => {
  const under = (lengths) => actedIn(loop(SWORDFISH, { rule: 'rfb' }, { years: 7 }, observing({}, lengths)));
  expect(under({ every: 3 })).toEqual([2001, 2002, 2005]);
  expect(under({ years: [1971, 1990] })).toEqual([]);
});

test("a module's rule is not asked again without new data, or else a notice says that it was", () => {
  const folder = scratchFolder({
    'declared.cjs': "module.exports = { needs: ['index'], advise: ({ lastAdvice }) => lastAdvice / 2 };",
    'undeclared.cjs': 'module.exports = ({ data, lastAdvice }) => lastAdvice / data.index.length;',
  });
  const more = { folder, observation: { indices: { longline: { years: [1971, 2001] } } } };
  const [declared, undeclared] = ['declared.cjs', 'undeclared.cjs'].map((module) =>
    loop(SWORDFISH, { rule: { module } }, { years: 4 }, more),
  );
  expect(actedIn(declared)).toEqual([2001, 2002]);
  expect(undeclared.notices).toContainEqual(expect.stringContaining('`needs`'));
});

test("a notice names the index that has stopped, where a module's rule needs one of two", () => {
  const folder = scratchFolder({
    'own.cjs': "module.exports = { needs: ['index'], advise: ({ lastAdvice }) => lastAdvice };",
  });
  const indices = { longline: { years: [1971, 2001] }, other: {} };
  const { notices } = loop(
    SWORDFISH,
    { rule: { module: 'own.cjs' } },
    { years: 4 },
    { folder, observation: { indices } },
  );
  expect(notices).toEqual([expect.stringContaining('nothing new in index "longline", so')]);
});

test('a fit goes on after its index has ended, with a notice', () => {
  const under = (years) =>
    loop(
      SWORDFISH,
      { estimator: 'model', rule: 'constant-f' },
      { years: 3 },
      { ...FITTED, ...observing({ years }) },
    );
  const [ended, going] = [under([1971, 2000]), under([1971, 2003])];
  expect(actedIn(ended)).toEqual([2001, 2002, 2003]);
  expect([ended, going].map(({ notices }) => notices.join().includes('no index had a new'))).toEqual([
    true,
    false,
  ]);
});

describe('a second procedure', () => {
  const decisionsOf = (index, own, second, other = {}) =>
    replicateOf({
      operatingModel: SWORDFISH,
      observation: { indices: { longline: { cv: 0.05, ...index }, other } },
      management: {
        years: 6,
        procedures: { a: { ...own, fallback: { procedure: 'second' } }, second },
      },
    }).closedLoop.projections[0].decisions;
  const following = (index, dataLag) => ({ rule: { type: 'two-over-three', index }, dataLag });

  test.each([[{ rule: 'constant-catch' }], [following('longline', 1)], [following('other', 1)]])(
    'with newer data gives way after one missing value: %j',
    (second) => {
      const decisions = decisionsOf({ missingYears: [2001] }, following('longline', 2), second);
      expect(actedIn({ decisions })).toEqual([2001, 2002, 2004, 2005, 2006]);
    },
  );

  test.each([
    ['longline', []],
    ['other', [2003, 2004, 2005, 2006]],
  ])('with older data of the index %s acts only on values that are unused', (index, years) => {
    const decisions = decisionsOf({ years: [1971, 2001] }, following('longline', 1), following(index, 3));
    expect(decisions.filter(({ message }) => message?.includes('advice by')).map(({ year }) => year)).toEqual(
      years,
    );
  });
});

describe('a fallback', () => {
  // With no gain the rule keeps the limit. It has new data in 2002 and 2006 only.
  const rule = { type: 'index-slope', gain: 0 };
  const fixed = { rule: { type: 'constant-catch', catch: 70 } };
  const scenario = (own, common = {}) => ({
    operatingModel: SWORDFISH,
    ...observing({ missingYears: [2002, 2003, 2004, 2006, 2007] }),
    management: { years: 8, agreedCatches: [1000], ...common, procedures: { a: { rule, ...own }, fixed } },
  });
  const projectionOf = (...given) => replicateOf(scenario(...given)).closedLoop.projections[0];
  const limitsOf = (...given) =>
    projectionOf(...given)
      .years.slice(1)
      .map(({ tac }) => tac);

  test.each([
    [{}, [1000, 1000, 1000, 1000, 1000, 1000, 1000]],
    [{ fallback: { cut: 0.5 } }, [1000, 500, 250, 125, 125, 62.5, 31.25]],
    [
      { fallback: { cut: 0.5 }, limits: { maxDecrease: 0.1, minTac: 200 } },
      [1000, 500, 250, 200, 200, 200, 200],
    ],
    [{ fallback: { procedure: 'fixed' } }, [1000, 70, 70, 70, 70, 70, 70]],
    [{ fallback: { after: { failures: 3, cut: 0.5 } } }, [1000, 1000, 1000, 500, 500, 500, 500]],
    [{ fallback: { cut: 0.5, after: { failures: 2, procedure: 'fixed' } } }, [1000, 500, 70, 70, 70, 35, 70]],
  ])('%j', (own, expected) => {
    expect(limitsOf(own)).toEqual(expected);
  });

  test("may be set for all, and a procedure's own replaces that whole", () => {
    expect(limitsOf({}, { fallback: { procedure: 'fixed' } })[1]).toBe(70);
    expect(limitsOf({ fallback: {} }, { fallback: { cut: 0.5 } })[1]).toBe(1000);
  });

  test('is logged with the failure and the response', () => {
    expect(projectionOf({ fallback: { procedure: 'fixed' } }).decisions[1]).toMatchObject({
      status: 'no-new-data',
      message: expect.stringMatching(/no value after that of 2001.*advice by fixed/),
      fallback: true,
      previousAdvice: 1000,
    });
  });

  test('follows a failed fit, and a second procedure does not use the same index value twice', () => {
    const { closedLoop } = replicateOf({
      operatingModel: SWORDFISH,
      observation: { catch: { missingYears: [1990] }, indices: { longline: { every: 2 } } },
      estimators: { model: { type: 'pella-tomlinson' } },
      management: {
        years: 6,
        procedures: {
          assessed: { estimator: 'model', rule: 'ices', fallback: { procedure: 'trend' } },
          trend: { rule: 'two-over-three' },
        },
      },
    });
    const [assessed, trend] = closedLoop.projections;
    expect(actedIn(assessed)).toEqual([]);
    expect(actedIn(trend)).toEqual([2001, 2002, 2004, 2006]);
    expect(assessed.years).toEqual(trend.years);
  });

  test.each([
    [{ fallback: { procedure: 'fixd' } }, 'a.fallback.procedure: no such procedure. Did you mean "fixed"?'],
    [{ fallback: { after: { failures: 2, procedure: 'a' } } }, 'after.procedure: expected another procedure'],
    [{ fallback: { cut: 0.1, procedure: 'fixed' } }, 'give cut or procedure, not both'],
    [{ fallback: { cut: 20 } }, 'fallback.cut: expected a number of at most 1'],
  ])('refuses %j', (own, message) => {
    expect(() => designOf(withPreset(scenario(own)))).toThrow(message);
  });
});
