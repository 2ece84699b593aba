import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { referencePoints } from '../../../src/jobs/reference-points.js';
import { expectRelative } from '../../support/helpers.js';
import { historyOf } from '../../support/simulation.js';
import { run, smallFish, stockOf } from './support.js';

test.each(['bigeye', 'dorado'])(
  '%s settles at its MSY under FMSY, and yields less on either side',
  (preset) => {
    const { simulation, truth } = run({ preset, history: { years: 120, fishing: 'constant' } });
    const { states, reference } = truth();
    for (const name of ['ssb', 'biomass', 'f', 'recruits'])
      expectRelative(states.at(-1)[name], reference.msy[name], 2e-4);
    expectRelative(states.at(-1).catch, reference.msy.yield, 1e-6);
    for (const factor of [0.998, 1.002])
      expect(simulation.equilibrium().at(factor * reference.msy.effort).yield).toBeLessThan(
        reference.msy.yield,
      );
  },
);

test.each([
  ['bigeye', 1.25],
  ['dorado', 1],
])("halving %s's cell width moves its MSY by under 1%%", (preset, width) => {
  const msyOf = (more) => run({ preset, history: { years: 1 }, ...more }).truth().reference.msy.yield;
  expectRelative(msyOf({ grid: { width } }), msyOf({}), 0.01);
});

test('one zone crashes where SPR is (1 - h)/4h', () => {
  const operatingModel = { type: 'fasst', ...smallFish({ recruitment: { steepness: 0.5 } }) };
  const [{ fcrash, fAtSpr, curve }] = referencePoints({ operatingModel }, { spr: [0.25] });
  expectRelative(fcrash, fAtSpr[0].f, 1e-5);
  expect(curve.at(-1).recruits).toBeLessThan(10);
});

test('a replicate is the same whichever others its stock has run', () => {
  const fleets = {
    net: { selectivity: { type: 'logistic', l50: 40, l95: 55 }, powerWalk: { sd: 0.2 } },
    hook: { selectivity: { type: 'knife-edge', length: 70 } },
  };
  const model = smallFish({ fleets, history: { years: 4, effortSd: 0.2 } });
  const stock = stockOf(model);
  const first = run(model, undefined, { stock, replicate: 1 }).truth();
  const second = run(model, undefined, { stock, replicate: 2 }).truth();
  expect(second).toEqual(run(model, undefined, { replicate: 2 }).truth());
  expect(second.reference.msy.yield).not.toBe(first.reference.msy.yield);
});

// Lie splitting fishes after the month's growth, and the age-structured model before it. Selecting by the length
// of a month later removes that difference from SSB, and leaves a month's gain in the mass of the catch.
test.each([
  ['strang', 0, 0.02, 0.03],
  ['lie', 1 / 12, 0.005, 0.05],
])(
  'one zone agrees with the age-structured model on yield and SSB: %s',
  (splitting, delay, ssbGap, yieldGap) => {
    // Both spawn in January. FASST's fish are born through the month, so at New Year they are half a month younger.
    const lengthAt = (age) => 200 * (1 - Math.exp(-0.2 * (age - 1 / 24)));
    const logistic = (a50) => ({ type: 'logistic', a50, a95: a50 + 2 });
    const ages = range(0.1, 25, 0.1);
    const mimic = (a50) => ({
      type: 'table',
      lengths: ages.map(lengthAt),
      values: ages.map((age) => 1 / (1 + 19 ** ((a50 - age) / 2))),
    });
    const common = {
      naturalMortality: 0.3,
      mass: { a: 1e-5, b: 3 },
      history: { years: 30, fishing: range(1, 31).map((year) => 0.02 * year) },
    };
    const recruitment = { r0: 1e6, steepness: 0.7 };
    const byAge = historyOf({
      ...common,
      recruitment,
      ages: [0, 40],
      timeStep: 'month',
      growth: { linf: 200, k: 0.2, t0: 1 / 24 },
      maturity: logistic(4),
      fleets: { line: { selectivity: logistic(3) } },
    }).truth;
    const bySize = run({
      ...common,
      recruitment: { ...recruitment, season: [1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0] },
      scheme: { splitting },
      grid: { to: 210, width: 1 },
      growth: { linf: 200, k: 0.2 },
      maturity: mimic(4),
      fleets: { line: { selectivity: mimic(3 + delay) } },
    }).truth();
    byAge.states.forEach(({ ssb, catch: caught }, year) => {
      expectRelative(bySize.states[year].ssb, ssb, ssbGap);
      expectRelative(bySize.states[year].catch, caught, yieldGap);
    });
    expectRelative(bySize.reference.msy.yield, byAge.reference.msy.yield, yieldGap);
    expectRelative(bySize.reference.msy.ssb, byAge.reference.msy.ssb, 0.02);
  },
);
