import { expect, test } from 'vitest';
import { replicateRunner } from '../../src/harness/replicate.js';
import { loadStudy } from '../../src/scenarios/load-study.js';

const EXACT = {
  'operatingModel.recruitment.sd': 0,
  'operatingModel.history.years': 2,
  'observation.catch.cv': 0,
  'observation.indices.longline.cv': 0,
  'management.years': 2,
};

test.each(['dorado-ages', 'dorado'])(
  'a season of %s closes in the first month past the threshold, and opens again',
  (preset) => {
    const [{ settings }] = loadStudy('dorado-closure', { ...EXACT, 'operatingModel.preset': preset }).cells;
    const [closure, open] = replicateRunner(settings, 1)(1).closedLoop.projections;
    const closings = closure.decisions.filter(({ advice }) => advice === 0);
    expect(closings.map(({ year }) => year)).toEqual(closure.years.map(({ year }) => year));
    for (const { advice, estimatedState, trueState, fallback } of closure.decisions) {
      expect([advice, fallback]).toEqual([Number(estimatedState > 0.4), false]);
      expect(Math.abs(estimatedState - trueState)).toBeLessThan(0.12);
    }
    // The first year starts from the same stock, and loses its months from the closing to June.
    expect(closure.years[0].fRatio).toBeLessThan(0.8 * open.years[0].fRatio);
    expect(closure.years[0].fRatio).toBeGreaterThan(0.3 * open.years[0].fRatio);
    expect(closure.years[1].ssb).toBeGreaterThan(open.years[1].ssb);
  },
);

test('a depletion model is refused a yearly catch, and cannot drive a rule on F', () => {
  expect(() => loadStudy('dorado-closure', { 'observation.catch.monthly': false })).toThrow(
    'needs the catch by month',
  );
  expect(() => loadStudy('dorado-closure', { 'management.procedures.closure.rule': 'ices' })).toThrow(
    'ices needs a forecast',
  );
});
