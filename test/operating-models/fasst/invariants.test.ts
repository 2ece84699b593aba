import { range, sum } from 'd3-array';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { between, expectRelative } from '../../support/helpers.js';
import { run, smallFish } from './support.js';

const FEW = { numRuns: Number(process.env.PROPERTY_RUNS ?? 100) / 5 };
const listOf = (item, length) => fc.array(item, { minLength: length, maxLength: length });
const named = (prefix, items) => Object.fromEntries(items.map((item, index) => [`${prefix}${index}`, item]));
const total = (field) => sum(field, (zone) => sum(zone));

const stocks = fc.integer({ min: 1, max: 3 }).chain((zones) => {
  const pair = fc.tuple(between(0, 3), between(0, 3));
  const wave = { peakMonth: between(1, 12), offset: between(-1, 1) };
  const border = fc.record({
    rate: pair,
    seasonal: fc.record({ rate: pair, ...wave }),
    lengthExponent: fc.constantFrom(0, 0, 1),
    juveniles: fc.record({ rate: pair }),
  });
  const fleet = fc.record({
    selectivity: between(30, 60).map((l50) => ({ type: 'logistic', l50, l95: l50 + 15 })),
    catchability: between(0.5, 2),
    zones: listOf(between(0.1, 1), zones).map((shares) => named('zone', shares)),
    season: listOf(between(0.1, 1), 12),
    availability: fc.record({ amplitude: between(0, 2), ...wave }),
  });
  return fc
    .record({
      form: fc.constantFrom('size-only', 'size-only', 'age-size'),
      maxAge: fc.constant(2),
      grid: fc.record({ to: fc.constant(130), width: fc.constantFrom(5, 7, 10) }),
      scheme: fc.record({
        limiter: fc.constantFrom('upwind', 'minmod', 'van-leer'),
        stepping: fc.constantFrom('euler', 'heun'),
        splitting: fc.constantFrom('lie', 'strang'),
      }),
      growth: fc.record({
        linf: between(80, 110),
        k: between(0.3, 1.5),
        dispersion: fc.record({ perGrowth: between(0, 1), constant: between(0, 50) }),
      }),
      naturalMortality: between(0.5, 1.5),
      recruitment: fc.record({
        r0: fc.constant(1e6),
        steepness: between(0.4, 1),
        length: between(0, 35),
        sd: between(0, 0.6),
        season: listOf(between(0.01, 1), 12),
      }),
      zones: listOf(fc.record({ recruitShare: between(0.1, 1) }), zones).map((list) => named('zone', list)),
      movement: listOf(border, zones - 1).map((list) =>
        named(
          'border',
          list.map((rates, index) => ({ ...rates, between: [`zone${index}`, `zone${index + 1}`] })),
        ),
      ),
      fleets: fc.array(fleet, { minLength: 1, maxLength: 2 }).map((list) => named('fleet', list)),
      history: fc.record({ years: fc.constant(3), fishing: listOf(between(0.05, 0.8), 3) }),
    })
    .map((more) => smallFish(more));
});

const catches = (stock) =>
  run(stock, (year) =>
    Object.keys(stock.fleets).map((_, fleet) => year.caught(fleet, {}).total('mass')),
  ).seen.flat();
const expectScaled = (actual, expected, factor, tolerance) =>
  expected.forEach((value, index) => expectRelative(actual[index], factor * value, tolerance));

test('each month, the change in numbers is recruits less catch and natural deaths, and none are below zero', () => {
  const noise = {
    effortDeviations: { sd: 0.3 },
    powerWalk: { sd: 0.1 },
    selectivityWalk: { sd: 0.2, blockYears: 2 },
  };
  fc.assert(
    fc.property(stocks, (plain) => {
      const stock = {
        ...plain,
        naturalMortalityWalk: { sd: 0.1 },
        fleets: { ...plain.fleets, fleet0: { ...plain.fleets.fleet0, ...noise } },
      };
      const zones = Object.keys(stock.zones).length;
      run(stock, (year) => {
        const { start, mean, recruits, population } = year.passage;
        for (const month of range(12)) {
          const caught = sum(Object.keys(stock.fleets), (_, fleet) =>
            year.caught(fleet, { month: month + 1 }).total('numbers'),
          );
          const died = sum(mean[month], (zone) =>
            sum(zone, (numbers, cell) => numbers * year.rates.naturalMortality[cell]),
          );
          const born = sum(recruits.subarray(month * zones, (month + 1) * zones));
          expectRelative(total(start[month + 1]) + caught + died, total(start[month]) + born, 1e-12);
        }
        expect(population.flat.every((numbers) => numbers >= 0)).toBe(true);
      });
    }),
    FEW,
  );
});

test('the unfished cycle is a fixed point with R0 recruits, shared as written, and no catch', () => {
  fc.assert(
    fc.property(stocks, (stock) => {
      const history = { years: 3, fishing: [0, 0, 0] };
      const weights = Object.values(stock.zones).map(({ recruitShare }) => recruitShare);
      const { seen, truth } = run(
        { ...stock, recruitment: { ...stock.recruitment, sd: 0 }, history },
        ({ passage }) =>
          sum(passage.recruits, (recruits, stratum) => (stratum % weights.length === 0 ? recruits : 0)),
      );
      const { states, reference } = truth();
      states.forEach((state, year) => {
        expectRelative(state.recruits, 1e6, 1e-9);
        expectRelative(seen[year], (1e6 * weights[0]) / sum(weights), 1e-9);
        expectRelative(state.ssb, reference.unfished.ssb, 1e-9);
        expectRelative(state.biomass, reference.unfished.biomass, 1e-9);
        expect(state).toMatchObject({ catch: 0, f: 0 });
      });
    }),
    FEW,
  );
});

test('R0 scales every catch, and effort trades against catchability', () => {
  fc.assert(
    fc.property(stocks, between(0.01, 100), between(0.1, 10), (stock, fish, effort) => {
      const scaled = {
        ...stock,
        recruitment: { ...stock.recruitment, r0: 1e6 * fish },
        fleets: named(
          'fleet',
          Object.values(stock.fleets).map((fleet) => ({
            ...fleet,
            catchability: fleet.catchability / effort,
          })),
        ),
        history: { years: 3, fishing: stock.history.fishing.map((value) => value * effort) },
      };
      expectScaled(catches(scaled), catches(stock), fish, 1e-9);
    }),
    FEW,
  );
});

test('listing the zones in another order permutes the output', () => {
  fc.assert(
    fc.property(stocks, (stock) => {
      const byZone = (model) =>
        run(model, (year) =>
          Object.keys(model.zones).map((_, zone) => year.caught(0, { zone }).total('mass')),
        ).seen.at(-1);
      expectScaled(
        byZone({ ...stock, zones: Object.fromEntries(Object.entries(stock.zones).reverse()) }).reverse(),
        byZone(stock),
        1,
        1e-9,
      );
    }),
    FEW,
  );
});

test('fleets divide the catch as their F, and nothing dies below the length of recruitment', () => {
  fc.assert(
    fc.property(stocks, between(0.2, 5), (stock, ratio) => {
      const { fleet0 } = stock.fleets;
      const fleets = { fleet0, twin: { ...fleet0, catchability: ratio * fleet0.catchability } };
      const sheltered = Math.floor(stock.recruitment.length / stock.grid.width);
      run({ ...stock, fleets }, (year) => {
        expectScaled(year.caught(1, {}).atLength(), year.caught(0, {}).atLength(), ratio, 1e-12);
        expect(
          sum(year.passage.totalMortality, (field) => sum(field, (zone) => sum(zone.subarray(0, sheltered)))),
        ).toBe(0);
      });
    }),
    FEW,
  );
});

test('without slopes, the age-size form sums to the size-only form', () => {
  fc.assert(
    fc.property(stocks, (stock) => {
      const [bySize, byAge] = ['size-only', 'age-size'].map((form) =>
        catches({ ...stock, form, scheme: { ...stock.scheme, limiter: 'upwind' } }),
      );
      expectScaled(byAge, bySize, 1, 1e-9);
    }),
    FEW,
  );
});

test('without slopes, zones with equal growth, M and F sum to one zone under any movement', () => {
  fc.assert(
    fc.property(stocks, (written) => {
      const zones = Object.keys(written.zones).length;
      const stock = {
        ...written,
        scheme: { ...written.scheme, limiter: 'upwind' },
        recruitment: { ...written.recruitment, steepness: 1 },
      };
      const everywhere = (scale) => ({
        only: { ...written.fleets.fleet0, zones: undefined, catchability: scale },
      });
      const single = { ...stock, zones: undefined, movement: undefined, fleets: everywhere(1) };
      expectScaled(catches({ ...stock, fleets: everywhere(zones) }), catches(single), 1, 1e-9);
    }),
    FEW,
  );
});

test("zones' stock-recruitment curves add up to one while their depletion is equal", () => {
  const zones = { a: { recruitShare: 1 }, b: { recruitShare: 3 } };
  expectScaled(catches(smallFish({ zones }, [3, 3, 3])), catches(smallFish({}, [1.5, 1.5, 1.5])), 1, 1e-9);
});

test('catches that some effort took are taken again when they are given', () => {
  fc.assert(
    fc.property(stocks, (stock) => {
      const names = Object.keys(stock.fleets);
      const numbers = (model) =>
        run(model, (year) => names.map((_, fleet) => year.caught(fleet, {}).total('numbers'))).seen;
      const taken = numbers(stock);
      const limited = names.map((name, fleet) => ({
        ...stock.fleets[name],
        fishing: { type: 'catch', unit: 'numbers', values: taken.map((row) => row[fleet]) },
      }));
      expectScaled(numbers({ ...stock, fleets: named('fleet', limited) }).flat(), taken.flat(), 1, 1e-9);
    }),
    FEW,
  );
});
