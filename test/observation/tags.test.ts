import { group, mean, sum, variance } from 'd3-array';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { between, expectRelative } from '../support/helpers.js';
import { historiesOf, historyOf } from '../support/simulation.js';
import { everySize, lakes, pond } from './support.js';

const counted = (tags, event, also = () => true) =>
  sum(tags, (record) => (record.event === event && also(record) ? record.count : 0));
const once = (more) => ({ tags: { a: { fleet: 'net', releases: 1e9, years: [1, 1], ...more } } });
const returnedShare = (f, z, years) => (f / z) * (1 - Math.exp(-z * years));

test('returns follow releases x survival x reporting x (F/Z)(1 - exp(-Z t)), until they are no longer followed', () => {
  const programme = {
    months: [4],
    initialSurvival: 0.9,
    shedding: 0.15,
    tagMortality: 0.1,
    reporting: 0.6,
    yearsFollowed: 2,
  };
  const { tags } = historyOf(pond(), once(programme)).data;
  expect(counted(tags, 'release')).toBe(1e9);
  expect(tags[0]).toMatchObject({ group: 'a-1-04', month: 4, zone: undefined, width: 4, monthsFollowed: 24 });
  expect(tags.at(-1)).toMatchObject({ year: 3, month: 3 });
  for (const months of [1, 9, 24]) {
    const returned = counted(tags, 'return', ({ year, month }) => 12 * (year - 1) + month - 4 < months);
    expectRelative(returned, 1e9 * 0.9 * 0.6 * returnedShare(0.3, 0.3 + 0.4 + 0.25, months / 12), 1e-3);
  }
});

test('each fleet reports at its own rate, which can change', () => {
  const fleets = { net: { selectivity: everySize, share: 2 }, hook: { selectivity: everySize, share: 1 } };
  const changes = { fatigue: { setting: 'tags.a.reporting.hook', from: 2, value: 0 } };
  const { tags } = historyOf(pond({ fleets }), {
    ...once({ reporting: { net: 0.25, hook: 0.8 } }),
    changes,
  }).data;
  const by = (name) => counted(tags, 'return', ({ fleet }) => fleet === name);
  expectRelative(by('net'), 1e9 * 0.25 * returnedShare(0.2, 0.7, 3), 1e-3);
  expectRelative(by('hook'), 1e9 * 0.8 * returnedShare(0.1, 0.7, 1), 1e-3);
});

test('tagged fish move between zones', () => {
  const model = lakes({ fleets: { net: { selectivity: everySize } } });
  const tags = historyOf(model, once({ zones: ['south'] })).data.tags.filter(
    ({ year, month }) => year === 2 && month === 12,
  );
  // Leaving at 0.3 and coming back at 0.5 a year, for two years.
  const inNorth = (0.3 / 0.8) * (1 - Math.exp(-0.8 * 2));
  expectRelative(
    counted(tags, 'return', ({ zone }) => zone === 'north') / counted(tags, 'return'),
    inNorth,
    5e-3,
  );
});

test('releases have the sizes that the gear selects, and grow', () => {
  const selectivity = { type: 'knife-edge', length: 40 };
  const model = pond({ grid: { to: 120, width: 2 } });
  const { tags } = historyOf(model, { tags: { a: { selectivity, releases: 1e9, years: [1, 1] } } }).data;
  const meanLength = (records) =>
    sum(records, ({ length, count }) => (length + 1) * count) / sum(records, ({ count }) => count);
  const releases = tags.filter(({ event }) => event === 'release');
  expect(releases[0].length).toBe(40);
  const aYearOn = tags.filter(({ year, month }) => year === 1 && month === 12);
  expectRelative(meanLength(aYearOn), 100 - (100 - meanLength(releases)) * Math.exp(-0.5), 3e-3);
});

test("a group's total returns are binomial", () => {
  const model = pond({ grid: { to: 120, width: 20 }, history: { years: 1, fishing: [2] } });
  const totals = historiesOf(model, once({ releases: 50 }), 1500).map(({ data }) =>
    counted(data.tags, 'return'),
  );
  const chance = returnedShare(2, 2.4, 1);
  expectRelative(mean(totals), 50 * chance, 0.007);
  expectRelative(variance(totals), 50 * chance * (1 - chance), 0.12);
});

test('returns never exceed releases', () => {
  const programmes = fc.record({
    releases: fc.integer({ min: 1, max: 20 }),
    reporting: fc.oneof(fc.constant(1), between(0, 1)),
  });
  fc.assert(
    fc.property(programmes, between(0.5, 5), fc.integer({ min: 1, max: 1000 }), (programme, f, replicate) => {
      const model = lakes({
        grid: { to: 120, width: 20 },
        naturalMortality: 0.1,
        history: { years: 2, fishing: [f, f] },
      });
      const { tags } = historyOf(
        model,
        { tags: { a: { fleet: 'net', months: [1, 8], ...programme } } },
        replicate,
      ).data;
      expect(tags.every(({ count }) => Number.isInteger(count) && count > 0)).toBe(true);
      for (const ofGroup of group(tags, (record) => record.group).values()) {
        expect(counted(ofGroup, 'release')).toBe(2 * programme.releases);
        expect(counted(ofGroup, 'return')).toBeLessThanOrEqual(2 * programme.releases);
      }
    }),
    { numRuns: 25 },
  );
});
