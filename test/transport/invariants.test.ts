import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { die } from '../../src/transport/death-kernel.js';
import { disperse } from '../../src/transport/dispersion-kernel.js';
import { grow } from '../../src/transport/growth-kernel.js';
import { move } from '../../src/transport/movement-kernel.js';
import { schemeOf } from '../../src/transport/scheme.js';
import { between, expectRelative } from '../support/helpers.js';
import { copyOf, lowest, prepared, problems, stepped, total } from './arbitraries.js';

const holds =
  (...parts) =>
  () =>
    fc.assert(fc.property(...parts));

const deadIn = ({ zones }, mean) =>
  total(mean.map((cells, zone) => cells.map((value, cell) => value * zones[zone].mortality[cell])));

function expectAlike(actual, expected, scale = total(expected)) {
  const gap = total(
    actual.map((cells, zone) => cells.map((value, cell) => Math.abs(value - expected[zone][cell]))),
  );
  expect(gap).toBeLessThanOrEqual(1e-12 * scale);
}

const withZones = (problem, change) => ({
  ...problem,
  zones: problem.zones.map((zone, index) => ({ ...zone, ...change(zone, index) })),
});

describe('each operator keeps densities positive and conserves fish', () => {
  it(
    'growth',
    holds(problems, (problem) => {
      const { numbers, transport, recruits } = prepared(problem);
      numbers.forEach((cells, zone) => {
        const supplied = total([cells]) + recruits[zone];
        grow(cells, transport.zones[zone].growth, recruits, zone, problem.scheme, cells.slice());
        expectRelative(total([cells]), supplied, 1e-12);
      });
      expect(lowest(numbers)).toBeGreaterThanOrEqual(0);
    }),
  );

  it(
    'dispersion',
    holds(problems, (problem) => {
      const { numbers, transport } = prepared(problem);
      numbers.forEach((cells, zone) => {
        const before = total([cells]);
        disperse(cells, transport.zones[zone].dispersion, problem.scheme);
        expectRelative(total([cells]), before, 1e-12);
      });
      expect(lowest(numbers)).toBeGreaterThanOrEqual(0);
    }),
  );

  it(
    'movement, at each length',
    holds(problems, (problem) => {
      const { stepper, numbers, transport } = prepared(problem);
      const before = copyOf(numbers);
      move(numbers, transport.transfers, stepper.newField());
      const at = (field, cell) => total(field.map((cells) => [cells[cell]]));
      before[0].forEach((_, cell) => expectRelative(at(numbers, cell), at(before, cell), 1e-12));
      expect(lowest(numbers)).toBeGreaterThanOrEqual(0);
    }),
  );

  it(
    'deaths',
    holds(problems, (problem) => {
      const { numbers, deaths, mean } = prepared(problem);
      const before = total(numbers);
      die(numbers, deaths, mean);
      expectRelative(total(numbers) + deadIn(problem, mean), before, 1e-12);
      expect(lowest([...numbers, ...mean])).toBeGreaterThanOrEqual(0);
    }),
  );
});

describe('a whole step', () => {
  it(
    'changes numbers by recruits less deaths, and keeps them positive',
    holds(problems, (problem) => {
      const { numbers, mean } = stepped(problem);
      const supplied = total(problem.zones.map((zone) => [...zone.numbers, zone.recruits]));
      expectRelative(total(numbers) + deadIn(problem, mean), supplied, 1e-12);
      expect(lowest([...numbers, ...mean])).toBeGreaterThanOrEqual(0);
    }),
  );

  const shuffles = fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 });
  it(
    'is permuted by relabelling the zones',
    holds(problems, shuffles, (problem, shuffle) => {
      const order = shuffle.filter((zone) => zone < problem.zones.length);
      const relabelled = stepped({
        ...problem,
        zones: order.map((zone) => problem.zones[zone]),
        routes: problem.routes.map((route) => ({
          ...route,
          from: order.indexOf(route.from),
          to: order.indexOf(route.to),
        })),
      });
      const { numbers, mean } = stepped(problem);
      expectAlike(
        relabelled.numbers,
        order.map((zone) => numbers[zone]),
      );
      expectAlike(
        relabelled.mean,
        order.map((zone) => mean[zone]),
      );
    }),
  );

  it(
    'scales with the fish and the recruits',
    holds(problems, between(-9, 12), (problem, power) => {
      const scaled = (cells) => cells.map((value) => value * 10 ** power);
      const larger = withZones(problem, (zone) => ({
        numbers: scaled(zone.numbers),
        recruits: zone.recruits * 10 ** power,
      }));
      expectAlike(stepped(larger).numbers, stepped(problem).numbers.map(scaled));
    }),
  );

  it(
    'leaves a disconnected zone as it would be alone',
    holds(problems, (problem) => {
      const routes = problem.routes.filter(({ from, to }) => from !== 0 && to !== 0);
      const alone = stepped({ ...problem, zones: [problem.zones[0]], routes: [] });
      expect(stepped({ ...problem, routes }).numbers[0]).toEqual(alone.numbers[0]);
    }),
  );

  it(
    'sums over like zones to one zone, when slopes are zero',
    holds(problems, (drawn) => {
      const [{ growth, dispersion, mortality }] = drawn.zones;
      const scheme = {
        ...drawn.scheme,
        limiter: schemeOf({ limiter: 'upwind', stepping: 'euler', splitting: 'lie' }).limiter,
      };
      const problem = withZones({ ...drawn, scheme }, () => ({ growth, dispersion, mortality }));
      const summed = (field) => field[0].map((_, cell) => total(field.map((cells) => [cells[cell]])));
      const numbers = summed(problem.zones.map((zone) => zone.numbers));
      const recruits = total(problem.zones.map((zone) => [zone.recruits]));
      const merged = stepped({ ...problem, zones: [{ ...problem.zones[0], numbers, recruits }], routes: [] });
      expectAlike([summed(stepped(problem).numbers)], merged.numbers);
    }),
  );

  it(
    'gives the same bits two cells at a time as one at a time',
    holds(problems, (problem) => {
      const limiter = { slope: (below, above) => problem.scheme.limiter.slope(below, above) };
      expect(stepped({ ...problem, scheme: { ...problem.scheme, limiter } })).toEqual(stepped(problem));
    }),
  );

  it(
    'is not touched by an earlier one that went wrong',
    holds(problems, (problem) => {
      const clean = stepped(problem);
      stepped(withZones(problem, ({ numbers }) => ({ numbers: numbers.map(() => NaN) })));
      expect(stepped(problem)).toEqual(clean);
    }),
  );
});
