import { sum } from 'd3-array';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  ageSurvivors,
  catchRate,
  newPassage,
  passYear,
} from '../../src/operating-models/age-structured/dynamics.js';
import { gridOf } from '../../src/operating-models/age-structured/grid.js';
import { schedulesOf } from '../../src/operating-models/age-structured/schedules.js';
import { ageStructuredSchema } from '../../src/operating-models/age-structured/settings.js';
import { truthRows } from '../../src/operating-models/truth.js';
import { between, expectRelative } from '../support/helpers.js';
import { eachYear, historyOf } from '../support/simulation.js';

const YEARS = 12;
const listOf = (item, length) => fc.array(item, { minLength: length, maxLength: length });

const stocks = fc
  .record({ first: fc.nat(2), count: fc.integer({ min: 2, max: 15 }), monthly: fc.boolean() })
  .chain(({ first, count, monthly }) => {
    const selectivity = fc.oneof(
      listOf(between(0.01, 1), count),
      between(first, first + count - 1).map((a50) => ({ type: 'logistic', a50, a95: a50 + 1 })),
      between(20, 60).map((peakLength) => ({ type: 'dome', peakLength, leftSd: 20, rightSd: 30 })),
    );
    const fleet = fc.record({
      selectivity,
      catchability: between(0.5, 2),
      share: between(0.1, 1),
      season: monthly ? listOf(between(0.01, 1), 12) : fc.constant(undefined),
    });
    return fc.record({
      ages: fc.constant([first, first + count - 1]),
      plusGroup: fc.boolean(),
      timeStep: fc.constant(monthly ? 'month' : 'year'),
      naturalMortality: listOf(between(0.05, 1.5), count),
      growth: fc.record({ linf: between(60, 150), k: between(0.1, 1), t0: between(-1, -0.1) }),
      mass: fc.record({ a: between(1e-6, 1e-4), b: between(2.7, 3.2) }),
      maturity: between(first, first + count - 1).map((a50) => ({ type: 'logistic', a50, a95: a50 + 1 })),
      recruitment: fc.record({
        curve: fc.constantFrom('beverton-holt', 'ricker'),
        r0: between(1e3, 1e7),
        steepness: between(0.25, 1),
        sd: between(0, 1),
      }),
      fleets: fc
        .array(fleet, { minLength: 1, maxLength: 3 })
        .map((fleets) => Object.fromEntries(fleets.map((one, index) => [`fleet${index}`, one]))),
      history: fc.record({ years: fc.constant(YEARS), fishing: listOf(between(0, 2), YEARS) }),
      maxF: fc.constant(10),
    });
  });

/** Starting numbers = next year's survivors + catch + natural deaths (+ the oldest, without a plus group). */
function conservation(step) {
  return fc.property(
    stocks,
    listOf(between(0, 1e6), 15),
    listOf(between(0, 3), 3),
    (written, atAge, byFleet) => {
      const settings = ageStructuredSchema.parse(written);
      const grid = gridOf(settings);
      const schedules = schedulesOf(settings, grid, 1);
      const start = Float64Array.from(grid.ages, (_, age) => atAge[age]);
      const efforts = Float64Array.from(schedules.fleets, (_, fleet) => byFleet[fleet]);
      const [passage, next] = [newPassage(grid), new Float64Array(start.length)];
      step(schedules, start, efforts, passage, next);
      const caught = sum(
        schedules.fleets,
        (fleet, index) => efforts[index] * catchRate(fleet.mortalityPerEffort, passage),
      );
      const died = sum(
        passage.meanNumbers,
        (mean, cell) => (mean * written.naturalMortality[cell % start.length]) / grid.steps,
      );
      const agedOut = grid.plusGroup ? 0 : passage.numbers.at(-1);
      expectRelative(sum(next) + caught + died + agedOut, sum(start), 1e-12);
    },
  );
}

function step(schedules, start, efforts, passage, next) {
  passYear(schedules, start, efforts, passage);
  ageSurvivors(schedules.grid, passage, next);
}

test('a year conserves numbers', () => {
  fc.assert(conservation(step));
});

test.each([
  [
    'loses the plus group',
    (schedules, ...rest) => step({ ...schedules, grid: { ...schedules.grid, plusGroup: false } }, ...rest),
  ],
  [
    'takes the catch from mid-year numbers',
    (schedules, start, efforts, passage, next) => {
      step(schedules, start, efforts, passage, next);
      passage.meanNumbers.set(
        passage.totalMortality.map((z, cell) => passage.numbers[cell] * Math.exp(-z / 2)),
      );
    },
  ],
])('the conservation property catches a step that %s', (_, broken) => {
  const outcome = fc.check(conservation(broken), { endOnFailure: true });
  expect(outcome.failed).toBe(true);
  expect(outcome.errorInstance.name).toBe('AssertionError');
});

test('every true value stays finite and not below zero, through collapse too', () => {
  fc.assert(
    fc.property(stocks, between(0, 1e5), (stock, caught) => {
      const fishing = { type: 'catch', values: Array(YEARS).fill(caught) };
      for (const history of [stock.history, { years: YEARS, fishing }]) {
        const rows = truthRows(historyOf({ ...stock, history }).truth);
        expect(rows.filter(({ value }) => !(value >= 0 && value < Infinity))).toEqual([]);
        expect(rows.filter(({ quantity }) => quantity === 'numbers')).toHaveLength(YEARS);
        expect(
          rows.filter(({ quantity, value }) => quantity === 'f' && value > stock.maxF * (1 + 1e-9)),
        ).toEqual([]);
      }
    }),
  );
});

test('the unfished state, and a fished equilibrium, are fixed points', () => {
  fc.assert(
    fc.property(stocks, (stock) => {
      const recruitment = { ...stock.recruitment, sd: 0 };
      const { states, reference } = historyOf({
        ...stock,
        recruitment,
        history: { years: YEARS, fishing: Array(YEARS).fill(0) },
      }).truth;
      for (const state of states) {
        expectRelative(state.recruits, recruitment.r0, 1e-12);
        expectRelative(state.ssb, reference.unfished.ssb, 1e-12);
        expectRelative(state.biomass, reference.unfished.biomass, 1e-12);
      }
      const history = { years: YEARS, fishing: { type: 'constant', level: 0.5 }, initialF: 'first-year' };
      const fished = historyOf({ ...stock, recruitment, history }).truth.states;
      for (const state of fished) expectRelative(state.ssb, fished[0].ssb, 1e-10);
    }),
  );
});

test('units of number, mass and effort change no ratio and scale the rest', () => {
  fc.assert(
    fc.property(
      stocks,
      between(0.001, 1000),
      between(0.001, 1000),
      between(0.01, 100),
      (stock, fish, mass, effort) => {
        const base = historyOf(stock).truth;
        const scaled = historyOf({
          ...stock,
          recruitment: { ...stock.recruitment, r0: fish * stock.recruitment.r0 },
          mass: { ...stock.mass, a: mass * stock.mass.a },
          fleets: Object.fromEntries(
            Object.entries(stock.fleets).map(([name, fleet]) => [
              name,
              { ...fleet, catchability: fleet.catchability / effort },
            ]),
          ),
          history: { years: YEARS, fishing: stock.history.fishing.map((value) => value * effort) },
        }).truth;
        expectRelative(scaled.reference.msy.yield, fish * mass * base.reference.msy.yield, 1e-10);
        expectRelative(scaled.reference.msy.f, base.reference.msy.f, 1e-6);
        base.states.forEach((state, year) => {
          for (const name of ['ssb', 'biomass', 'catch'])
            expectRelative(scaled.states[year][name], fish * mass * state[name], 1e-10);
          expectRelative(scaled.states[year].numbers, fish * state.numbers, 1e-10);
          expectRelative(scaled.states[year].f, state.f, 1e-12);
        });
      },
    ),
  );
});

test('catches that some effort took are taken again when they are given', () => {
  fc.assert(
    fc.property(stocks, (stock) => {
      const names = Object.keys(stock.fleets);
      const catches = eachYear(stock, (year) =>
        names.map((_, fleet) => year.caught(fleet, {}).total('numbers')),
      );
      const fleets = Object.fromEntries(
        names.map((name, fleet) => [
          name,
          {
            ...stock.fleets[name],
            fishing: { type: 'catch', unit: 'numbers', values: catches.map((row) => row[fleet]) },
          },
        ]),
      );
      const [byEffort, byCatch] = [stock, { ...stock, fleets }].map((model) => historyOf(model).truth.states);
      // Only the first year starts from the same stock: near collapse, fixed catches amplify rounding.
      expectRelative(byCatch[0].f, byEffort[0].f, 1e-8);
      eachYear({ ...stock, fleets }, (year) => {
        names.forEach((_, fleet) =>
          expectRelative(year.caught(fleet, {}).total('numbers'), catches[year.year - 1][fleet], 1e-9),
        );
      });
    }),
  );
});

test('catch at age, at length and by month each sum to the catch, which is effort times CPUE', () => {
  fc.assert(
    fc.property(stocks, (stock) => {
      const fleets = Object.values(stock.fleets);
      const share = fleets[0].share / sum(fleets, (fleet) => fleet.share);
      eachYear(stock, (year) => {
        const caught = year.caught(0, {});
        expectRelative(sum(caught.atAge()), caught.total('numbers'), 1e-12);
        expectRelative(sum(caught.atLength()), caught.total('numbers'), 1e-12);
        if (stock.timeStep === 'month') {
          const months = fleets[0].season.map((_, index) =>
            year.caught(0, { month: index + 1 }).total('mass'),
          );
          expectRelative(sum(months), caught.total('mass'), 1e-12);
        } else {
          const cpue =
            year.catchability({ gear: 0 }, {}) * year.seen({ gear: 0, timing: 'mean' }, {}).total('mass');
          expectRelative(share * stock.history.fishing[year.year - 1] * cpue, caught.total('mass'), 1e-12);
        }
      });
    }),
    { numRuns: 30 },
  );
});
