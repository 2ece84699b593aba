import { sum } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { readDataSet } from '../../src/data/read-data-set.js';
import { dataSetFiles } from '../../src/data/write-data-set.js';
import { expectRelative, scratchFolder } from '../support/helpers.js';
import { designFor, historyOf } from '../support/simulation.js';
import { everySize, lakes, pond } from './support.js';

const ageStructured = { preset: 'swordfish-high', history: { years: 3, fishing: [0.1, 0.1, 0.1] } };
const dataOf = (observation, model = lakes()) => historyOf(model, observation).data;
const matching = (records, fields) =>
  records.filter((record) => Object.entries(fields).every(([key, value]) => record[key] === value));

describe('zones', () => {
  test.each(['catch', 'effort'])(
    "%s by zone and month sums to the pooled, in a fleet's own zones",
    (table) => {
      const parts = dataOf({ [table]: { byZone: true, monthly: true } })[table];
      expect(new Set(parts.map(({ fleet, zone }) => `${fleet} ${zone}`))).toEqual(
        new Set(['net south', 'net north', 'hook north']),
      );
      for (const { year, fleet, [table]: pooled } of dataOf({ [table]: {} })[table])
        expectRelative(
          sum(matching(parts, { year, fleet }), (part) => part[table]),
          pooled,
          1e-12,
        );
    },
  );

  test.each([
    [{}, {}],
    [{ byZone: true }, { byZone: true }],
    [{ monthly: true }, { months: 'all' }],
    [
      { monthly: true, byZone: true },
      { months: 'all', byZone: true },
    ],
  ])('CPUE is catch over effort, for %j', (strata, indexStrata) => {
    const index = { cv: 0, ...indexStrata };
    const data = dataOf({ catch: strata, effort: strata, indices: { net: index, hook: index } });
    expect(data.index).toHaveLength(data.catch.length);
    data.index.forEach(({ value }, at) =>
      expectRelative(value, data.catch[at].catch / data.effort[at].effort, 1e-12),
    );
  });

  test('pooling by area adds the zones, and by effort weighs them as the fleet does', () => {
    const index = (more) => ({ fleet: 'net', cv: 0, months: [3], years: [2, 2], ...more });
    const indices = {
      area: index({ pooling: 'area' }),
      effort: index({ pooling: 'effort' }),
      zonal: index({ byZone: true }),
    };
    const [area, effort, north, south] = dataOf({ indices }).index.map(({ value }) => value);
    expectRelative(area, north + south, 1e-12);
    expectRelative(effort, 0.8 * north + 0.2 * south, 1e-12);
  });

  test('each zone has its own errors, whether or not the others are observed', () => {
    const zonal = (zoning, cv) =>
      dataOf({
        effort: { byZone: true, cv },
        indices: { net: { ...zoning, cv } },
        lengths: { net: zoning },
        ages: { net: { ...zoning, months: [2] } },
      });
    const [all, exact, north] = [
      zonal({ byZone: true }, 0.3),
      zonal({ byZone: true }, 0),
      zonal({ zone: 'north' }, 0.3),
    ];
    for (const table of ['index', 'lengths', 'ages']) {
      expect(north[table]).toHaveLength(3);
      expect(north[table]).toEqual(matching(all[table], { zone: 'north' }));
    }
    const errors = [
      ...all.index.map(({ value }, at) => value / exact.index[at].value),
      ...all.effort.map(({ effort }, at) => effort / exact.effort[at].effort),
    ];
    expect(new Set(errors.map((error) => error.toFixed(9))).size).toBe(15);
  });

  test("a survey's samples come from the zone that it covers", () => {
    const observation = {
      indices: { trawl: { selectivity: everySize, zone: 'south' } },
      lengths: { trawl: {} },
    };
    expect(dataOf(observation).lengths.map(({ zone }) => zone)).toEqual(['south', 'south', 'south']);
    expect(designFor(lakes(), observation).observation.outline.indices[0].byZone).toBe(true);
  });
});

test('the age-structured model gives effort, and ages by month', () => {
  const data = dataOf(
    { effort: { reportedCv: 0.1 }, ages: { net: { months: [3, 9] } } },
    {
      ages: [1, 2],
      timeStep: 'month',
      naturalMortality: 0.2,
      mass: [1, 2],
      maturity: [0, 1],
      recruitment: { r0: 1000, steepness: 1 },
      fleets: { net: { selectivity: [1, 1], catchability: 0.1 } },
      history: { years: 1, fishing: [0.3] },
    },
  );
  expect(data.effort).toEqual([{ year: 1, fleet: 'net', effort: expect.closeTo(0.3, 9), cv: 0.1 }]);
  expect(data.ages.map(({ month }) => month)).toEqual([3, 9]);
});

const everything = {
  catch: { byZone: true, monthly: true, cv: 0.1 },
  indices: { net: { byZone: true } },
  lengths: { net: { byZone: true, months: [1, 7] } },
  ages: { net: { byZone: true } },
  effort: { byZone: true, cv: 0.1 },
  tags: { spring: { fleet: 'net', releases: 200, months: [3, 4] } },
  otoliths: { hook: { months: [5], ageingCv: 0.1 } },
};

const definedPart = (state) =>
  Object.fromEntries(Object.entries(state).filter(([, value]) => value !== undefined));

function expectUnmoved(observation, table) {
  const model = lakes({ recruitment: { r0: 1e6, steepness: 0.8, sd: 0.5 } });
  const [before, after] = [{ ...observation, [table]: undefined }, observation].map((each) =>
    historyOf(model, each),
  );
  // Sampling ages adds numbers at age to the truth.
  expect(after.truth.states).toMatchObject(before.truth.states.map(definedPart));
  expect({ ...after.data, [table]: undefined }).toEqual(before.data);
}

test.each(['ages', 'effort', 'tags'])('adding %s moves no other data and no truth', (table) => {
  expectUnmoved(everything, table);
});

test('adding otoliths moves no other data and no truth', () => {
  expectUnmoved({ ...everything, ages: {} }, 'otoliths');
});

test('adding otoliths beside age samples moves neither them nor the numbers at age', () => {
  expectUnmoved(everything, 'otoliths');
});

test('bigeye data with every table come back from their files', () => {
  const zonal = { byZone: true, months: [1, 7] };
  const data = dataOf(
    {
      ...everything,
      lengthClasses: { from: 20, to: 200, width: 4 },
      indices: { longline: zonal, baitboat: { zone: 'north' } },
      lengths: { longline: zonal, baitboat: {} },
      ages: { longline: zonal },
      tags: {
        b: { fleet: 'baitboat', releases: 500, months: [6, 7] },
        a: { selectivity: everySize, releases: 99 },
      },
      otoliths: { longline: { ...zonal, sampling: 'length-stratified' }, baitboat: { months: [7] } },
    },
    { preset: 'bigeye', maxAge: 5, grid: { width: 10 }, history: { years: 2, fishing: [0.2, 0.2] } },
  );
  const files = dataSetFiles(data);
  expect(Object.keys(files)).toHaveLength(7);
  expect(readDataSet(scratchFolder(files))).toEqual({ data, notices: [] });
});

const trawl = { selectivity: everySize };
const programme = (more) => ({ tags: { a: { fleet: 'hook', releases: 10, ...more } } });
const classes = (lengthClasses) => ({ lengths: { net: {} }, lengthClasses });

test.each([
  [{ indices: { net: { zone: 'nort' } } }, 'indices.net.zone: no such zone. Did you mean "north"?'],
  [
    { lengths: { hook: { zone: 'south' } } },
    'lengths.hook.zone: the fleet does not fish in "south", only in north',
  ],
  [{ ages: { net: { zone: 'south', byZone: true } } }, 'ages.net: give byZone or zone, not both'],
  [
    { indices: { trawl: { ...trawl, pooling: 'area' } } },
    "indices.trawl.pooling: applies to a fleet's index",
  ],
  [
    { indices: { net: { byZone: true, months: 'all', pooling: 'area' } } },
    'indices.net.pooling: each value covers one',
  ],
  [
    { indices: { trawl: { ...trawl, zone: 'south' } }, ages: { trawl: { zone: 'north' } } },
    'ages.trawl.zone: the survey covers only "south"',
  ],
  [programme({ zones: ['south'] }), 'tags.a.zones: the fleet does not fish in "south"'],
  [programme({ zones: ['north', 'north'] }), 'tags.a.zones: "north" is listed twice'],
  [programme(trawl), 'tags.a: give exactly one of fleet, selectivity'],
  [
    programme({ reporting: { net: 0.5 } }),
    'tags.a.reporting: expected a rate for every fleet, but "hook" has none',
  ],
  [programme({ reporting: { nets: 0.5 } }), 'tags.a.reporting.nets: no such fleet'],
  [
    { ...programme(), changes: { late: { setting: 'tags.a.months.0', from: 2, value: 5 } } },
    'changes.late.setting: "tags.a.months.0" cannot change over time',
  ],
  [{ otoliths: { trap: {} } }, 'otoliths.trap: no such fleet'],
  [{ lengthClasses: { from: 0, to: 100, width: 5 } }, 'lengthClasses: has no effect without'],
  [
    classes({ from: 0, to: 200, width: 5 }),
    "lengthClasses.to: must not be above the operating model's last class, 116",
  ],
  [
    classes({ from: 0, to: 99, width: 5 }),
    'lengthClasses.to: expected a whole number of widths above from, such as 100',
  ],
  [classes({ from: 50, to: 40, width: 5 }), 'lengthClasses: expected 2 to 5000 classes, got 0'],
])('refuses %j', (observation, message) => {
  expect(() => designFor(lakes(), observation)).toThrow(`observation.${message}`);
});

test.each([
  [{ catch: { byZone: true } }, 'catch.byZone: the operating model has no zones'],
  [{ indices: { a: { zone: 'north', ...trawl } } }, 'indices.a.zone: the operating model has no zones'],
  [{ indices: { a: { pooling: 'area', ...trawl } } }, 'indices.a.pooling: the operating model has no zones'],
  [{ effort: { monthly: true } }, 'effort.monthly: monthly data need'],
  [programme(), 'tags.a: the operating model carries no tags'],
  [{ otoliths: { a: {} } }, 'otoliths.a: the operating model has no exact ages'],
])('the age-structured model refuses %j', (observation, message) => {
  expect(() => designFor(ageStructured, observation)).toThrow(`observation.${message}`);
});

test('growth by age carries no tags', () => {
  const model = pond({ growth: { linf: 100, k: 0.5, by: 'age' } });
  expect(() => designFor(model, programme({ fleet: 'net' }))).toThrow('carries no tags');
});
