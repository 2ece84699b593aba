import { join } from 'node:path';
import { expect, it } from 'vitest';
import { fit } from '../../../src/jobs/fit.js';
import { PUBLIC_DATA, withoutPublicData } from '../../support/public-data.js';
import { fitTo, smallStock, without } from './support.js';

const doubtsOf = ({ notices }) => notices.filter((notice) => notice.includes('distrust'));

it('has no doubts about a stock that is fished at all ages and well sampled', () => {
  expect(doubtsOf(fitTo(smallStock({ replicate: 1 }).data))).toEqual([]);
});

// SAM's SSB in 2014 is 123,422 t.
it.skipIf(withoutPublicData).each([
  ['none', true],
  ['auto', true],
  [3, false],
])('doubts a cod stock of unfished old fish, with flatFrom %s: %s', (flatFrom, isInflated) => {
  const result = fit('catchem', join(PUBLIC_DATA, 'north-sea-cod'), {
    set: { 'fleets.all.flatFrom': flatFrom },
  });
  expect(result.series.ssb.at(-1).estimate > 3 * 123422).toBe(isInflated);
  expect(doubtsOf(result).join().includes('barely select')).toBe(isInflated);
});

// Nothing sees the last recruits, so their log SE is about that of their tie.
it.each([
  [2, true],
  [0.5, false],
])('doubts last recruits that are tied with an sd of %s: %s', (unsampledCohortSd, isLoose) => {
  const isLast = ({ year }) => year === 2015;
  const unsampled = without(without(smallStock().data, 'ages', isLast), 'index', isLast);
  const result = fitTo(unsampled, { unsampledCohortSd }, { standardErrors: false });
  expect(result.status).toBe('converged');
  expect(doubtsOf(result).join().includes('log SE above 1')).toBe(isLoose);
});

it('gives one notice of unsampled ages, and one of reference ages, for all fleets of a study', () => {
  const fleets = { net: {}, line: { blocks: [{ from: 2000 }, { from: 2008 }] } };
  const { notices } = fitTo(smallStock({ replicate: 1 }).data, { fleets, unobserved: 'adapt' });
  expect(notices.filter((notice) => notice.includes('never sampled'))).toHaveLength(1);
  expect(notices.filter((notice) => /reference ?age/i.test(notice))).toHaveLength(1);
});
