import { expect, test } from 'vitest';
import { BIGEYE, loop, replicateOf, SWORDFISH } from '../management/support.js';

const history = { firstYear: 2000, years: 5, fishing: [0.2, 0, 0, 0.2, 0.2] };
const yearsOf = (data, name) => data.index.filter(({ index }) => index === name).map(({ year }) => year);

test.each([{ preset: 'swordfish-high' }, BIGEYE])(
  'a fleet in port has no CPUE, and other values stay: %#',
  (model) => {
    const observed = (longline) =>
      replicateOf({
        operatingModel: { ...model, history },
        observation: { indices: { longline, survey: { selectivity: { type: 'knife-edge', length: 50 } } } },
      });
    const [shut, sentinel] = [observed({}), observed({ withoutFishing: true })];
    expect(yearsOf(shut.history.data, 'longline')).toEqual([2000, 2003, 2004]);
    expect(yearsOf(shut.history.data, 'survey')).toHaveLength(5);
    expect(shut.notices).toContainEqual(expect.stringContaining('"longline"'));
    expect(yearsOf(sentinel.history.data, 'longline')).toHaveLength(5);
    expect(sentinel.history.data.index).toEqual(expect.arrayContaining(shut.history.data.index));
  },
);

test('nor has it one in a month without effort, or under a closure', () => {
  const season = [1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1];
  const { history: seen } = replicateOf({
    operatingModel: { ...SWORDFISH, timeStep: 'month', fleets: { longline: { season } } },
    observation: { indices: { longline: { months: 'all' } } },
  });
  expect([...new Set(seen.data.index.map(({ month }) => month))]).toEqual([1, 2, 12]);
  const management = { years: 4, agreedCatches: [100, 0], managementLag: 1 };
  const { decisions } = loop(SWORDFISH, { rule: 'index-slope' }, management, {
    observation: { indices: { longline: {} } },
  });
  expect(decisions.map(({ status }) => status)).toEqual(['ok', 'no-new-data']);
});

test.each([
  [{ indices: { longline: { hyperstability: 200 } } }, 'the index "longline" has no finite value in 1971'],
  [
    { indices: { longline: {} }, catch: { underReporting: -1e308 } },
    'the catch of "longline" has no finite value',
  ],
])('a value that overflows fails the simulation by name: %j', (observation, message) => {
  const { fits } = replicateOf({
    operatingModel: SWORDFISH,
    observation,
    estimators: { 'pella-tomlinson': {} },
  });
  expect(fits[0].assessment.message).toContain(message);
});
