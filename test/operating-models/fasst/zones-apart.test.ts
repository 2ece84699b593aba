import { describe, expect, test } from 'vitest';
import { expectRelative } from '../../support/helpers.js';
import { run, smallFish, stockOf } from './support.js';

const selectivity = { type: 'logistic', l50: 40, l95: 55 };
const twoZones = (efforts, rate, more = {}) => ({
  zones: { a: {}, b: {} },
  recruitment: { steepness: 0.6 },
  movement: { border: { between: ['a', 'b'], rate } },
  fleets: { net: { selectivity, zones: efforts } },
  ...more,
});
const oneZone = () => run(smallFish({ recruitment: { steepness: 0.6 } })).truth().reference.msy;

describe('zones that barely mix', () => {
  test.each([
    ['isolated', twoZones({ a: 3, b: 1 }, 0)],
    ['leaking', twoZones({ a: 4, b: 1 }, 1e-3)],
    ['one-way', twoZones({ a: 1, b: 3 }, [0, 0.2])],
    ['refuge', twoZones({ a: 1 }, 0)],
  ])('%s: the equilibria are where long simulation ends, even after a collapse is solved', (_, zones) => {
    const { simulation, truth } = run(smallFish(zones));
    const { msy, unfished } = truth().reference;
    const curve = simulation.equilibrium();
    for (const effort of [curve.maxEffort, 2 * msy.effort, msy.effort, 0.4 * msy.effort]) {
      const last = run(smallFish(zones, new Array(1000).fill(effort)))
        .truth()
        .states.at(-1);
      const point = curve.at(effort);
      expect(Math.abs(point.ssb - last.ssb) / unfished.ssb).toBeLessThan(1e-5);
      expect(Math.abs(point.yield - last.catch) / msy.yield).toBeLessThan(1e-5);
    }
  });

  test('beside a closed refuge, MSY is that of half the stock', () => {
    const { msy } = run(smallFish(twoZones({ a: 1 }, 0))).truth().reference;
    expectRelative(msy.yield, oneZone().yield / 2, 1e-6);
    expectRelative(msy.effort, oneZone().effort, 1e-3);
  });

  test('of two peaks in yield, MSY is the higher', () => {
    // Zone a is gone long before zone b, with three quarters of the recruits, reaches its peak.
    const zones = twoZones({ a: 10, b: 1 }, 0, { zones: { a: {}, b: { recruitShare: 3 } } });
    const { msy } = run(smallFish(zones)).truth().reference;
    expectRelative(msy.yield, 0.75 * oneZone().yield, 1e-6);
    expectRelative(msy.effort, 11 * oneZone().effort, 1e-3);
  });

  test('a fished start is found though F falls again at higher effort', () => {
    const zones = twoZones({ a: 1 }, 0, { history: { years: 1, fishing: [0], initialF: 0.1 } });
    const { states, reference } = run(smallFish(zones)).truth();
    expect(states[0].ssb / reference.unfished.ssb).toBeGreaterThan(0.5);
    expect(states[0].ssb / reference.unfished.ssb).toBeLessThan(0.95);
  });
});

test("a replicate's equilibria do not depend on what other replicates solved", () => {
  const pointAfter = (others) => {
    const stock = stockOf(smallFish());
    const earlier = run(undefined, undefined, { stock }).simulation.equilibrium();
    for (const effort of others) earlier.at(effort);
    return run(undefined, undefined, { stock, replicate: 2 }).simulation.equilibrium().at(1.3);
  };
  expect(pointAfter([1.2, 1.25, 1.4])).toEqual(pointAfter([]));
});

test.each([
  [{ mixing: 2 }, /mixing: has no movement/],
  [{ changes: { worse: { setting: 'naturalMortality', from: 2, factor: 5 } } }, /cannot replace itself/],
  [
    {
      zones: { a: {}, b: { recruitShare: 0 } },
      changes: { spread: { setting: 'zones.b.recruitShare', from: 2, value: 1 } },
    },
    /zones.b: has recruits, but no spawners/,
  ],
])('refuses %j', (more, message) => {
  expect(() => run(smallFish(more)).truth()).toThrow(message);
});
