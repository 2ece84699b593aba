import { expect, test } from 'vitest';
import { dataUpTo } from '../../../src/estimators/diagnostics/fitted-years.js';
import { mohnsRho, retrospective } from '../../../src/estimators/diagnostics/retrospective.js';
import { simulate, TWO_WAY } from '../production-data.js';
import { catchesIn, productionSubject, rowsFrom, stubSubject } from './support.js';

const DATA = { catch: catchesIn(2001, 2002, 2003, 2004) };
/** By the number of years of data. */
const BIOMASS = { 4: [100, 80, 50, 40], 3: [100, 90, 65], 2: [95, 72], 1: [100] };
const biomassOf = (data) => ({ series: { biomass: rowsFrom(2001, BIOMASS[data.catch.length]) } });
const rhoOf = ({ estimator, settings, data, fit }, peels) => mohnsRho(estimator, settings, data, fit, peels);

test("Mohn's rho is the mean relative difference in each peel's last year", () => {
  // (65 - 50)/50 = 0.3 and (72 - 80)/80 = -0.1.
  expect(rhoOf(stubSubject(DATA, biomassOf), 2)).toEqual({ biomass: expect.closeTo(0.1, 12) });
});

test('an estimate for the year after the data is not the last year', () => {
  const ahead = (data) => ({ series: { biomass: rowsFrom(2001, [...BIOMASS[data.catch.length], 1]) } });
  expect(rhoOf(stubSubject(DATA, ahead), 2).biomass).toBeCloseTo(0.1, 12);
});

test('a peel that fails is listed, and leaves a study without a rho', () => {
  const subject = stubSubject(DATA, (data) => {
    if (data.catch.length === 2) throw new Error('too short');
    return biomassOf(data);
  });
  expect(retrospective(subject, 2)).toMatchObject({
    peels: [{ status: 'converged' }, { lastYear: 2002, status: 'error', message: 'too short' }],
    rho: [{ rho: expect.closeTo(0.3, 12), peels: 1 }],
  });
  expect(rhoOf(subject, 2)).toEqual({});
});

test('there is no rho for more peels than years, or for a fit that did not converge', () => {
  expect(rhoOf(stubSubject(DATA, biomassOf), 4)).toEqual({});
  const failed = stubSubject(DATA, (data) => ({ ...biomassOf(data), status: 'on-bound' }));
  expect(retrospective(failed, 2)).toHaveProperty('unavailable');
});

test('every table is cut at the end of a season', () => {
  const months = [
    [2001, 7],
    [2002, 6],
    [2002, 7],
    [2003, 6],
  ].map(([year, month]) => ({ year, month }));
  const seen = [];
  const subject = stubSubject({ catch: months, index: months, lengths: months }, (data) => {
    seen.push(data);
    return { firstMonth: 7, series: { recruits: rowsFrom(2001, Array(data.catch.length / 2).fill(1)) } };
  });
  expect(retrospective(subject, 5).peels).toMatchObject([{ lastYear: 2001 }]);
  const kept = months.slice(0, 2);
  expect(seen.at(-1)).toEqual({ catch: kept, index: kept, lengths: kept });
});

test('tags are followed only as far as the cut', () => {
  const tags = [2, 36].map((monthsFollowed) => ({ event: 'release', year: 2001, month: 10, monthsFollowed }));
  expect(dataUpTo({ tags }, 2002).tags.map((tag) => tag.monthsFollowed)).toEqual([2, 15]);
});

test('a late creep in catchability leaves a pattern that a steady index does not', () => {
  const curve = { shape: 2, cmax: 0.12 };
  const steady = simulate(TWO_WAY, curve, 0.02);
  const index = steady.index.map((row, t) => ({ ...row, value: row.value * 1.15 ** Math.max(0, t - 23) }));
  expect(Math.abs(rhoOf(productionSubject(steady), 5).biomass)).toBeLessThan(0.02);
  expect(Math.abs(rhoOf(productionSubject({ ...steady, index }), 5).biomass)).toBeGreaterThan(0.1);
});

test("a study's peels start from the full fit, and those of a single fit do not", () => {
  const starts = [];
  const subject = stubSubject(DATA, (data, { search }) => {
    starts.push(search?.start);
    return { ...biomassOf(data), parameters: new Map([['x', 1]]) };
  });
  retrospective(subject, 1);
  rhoOf(subject, 1);
  expect(starts.slice(1)).toEqual([undefined, subject.fit.parameters]);
});
