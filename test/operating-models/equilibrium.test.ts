import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { referencePoints } from '../../src/jobs/reference-points.js';
import { randomStreams } from '../../src/numerics/random-streams.js';
import { between, expectRelative } from '../support/helpers.js';
import { designFor, historyOf } from '../support/simulation.js';

// With R0 = 1000, tonnes read as kg per recruit.
const perRecruit = (preset, more = {}) => ({ preset, recruitment: { r0: 1000 }, ...more });
const pointsOf = (operatingModel, options) => referencePoints({ operatingModel }, options)[0];

function curveOf(operatingModel) {
  const simulation = designFor(operatingModel).stock.start(randomStreams(1, 1));
  return simulation.equilibrium();
}

// Computed in 40-digit arithmetic: [name, value, high, low, relative tolerance].
const PUBLISHED = [
  ['SSB0/R0', (p) => p.ssb0, 8.1428153, 113.89419, 1e-7],
  ['total B0/R0', (p) => p.unfished.totalBiomass, 61.783208, 238.18838, 1e-7],
  ['exploitable B0/R0', (p) => p.K, 30.337557, 190.12805, 1e-7],
  ['FMSY', (p) => p.fmsy, 0.23262141, 0.047469971, 1e-7],
  ['MSY/R0', (p) => p.msy, 2.3950859, 3.6786682, 1e-7],
  ['implied Cmax, exploitable', (p) => p.implied.exploitable.cmax, 0.078947883, 0.019348372, 1e-7],
  ['implied Cmax, total', (p) => p.implied.total.cmax, 0.038765969, 0.015444365, 1e-7],
  ['BMSY/B0, exploitable', (p) => p.bmsy / p.K, 0.4472651, 0.45941488, 1e-7],
  ['BMSY/B0, total', (p) => p.atMsy.totalBiomass / p.unfished.totalBiomass, 0.60593723, 0.49268741, 1e-7],
  ['SSBMSY/SSB0', (p) => p.ssbmsy / p.ssb0, 0.17248616, 0.38690435, 1e-7],
  ['RMSY/R0', (p) => p.atMsy.recruits / 1000, 0.76932078, 0.62726136, 1e-7],
  ['MSY/BMSY', (p) => p.umsy, 0.1765125, 0.042115249, 1e-7],
  ['Fcrash', (p) => p.fcrash, 0.4692975, 0.10297005, 1e-7],
  ['implied n, exploitable', (p) => p.implied.exploitable.shape, 1.5221496, 1.6211768, 1e-6],
  ['implied n, total', (p) => p.implied.total.shape, 3.5014665, 1.9257249, 1e-6],
];

describe('the swordfish presets', () => {
  test.each(PUBLISHED)('%s', (_, value, high, low, tolerance) => {
    expectRelative(value(pointsOf(perRecruit('swordfish-high'))), high, tolerance);
    expectRelative(value(pointsOf(perRecruit('swordfish-low'))), low, tolerance);
  });

  test.each([
    ['swordfish-high', 1.7114358, 0.47154953],
    ['swordfish-low', 0.36587663, 0.015309863],
  ])('%s at F = 0.1', (preset, expectedYield, depletion) => {
    const curve = curveOf(perRecruit(preset));
    expectRelative(curve.at(0.1).yield, expectedYield, 1e-7);
    expectRelative(curve.at(0.1).ssb / curve.at(0).ssb, depletion, 1e-7);
  });

  test.each([
    ['swordfish-high', 8.1380629, 0.23268114],
    ['swordfish-low', 110.40721, 0.049156635],
  ])('%s without a plus group', (preset, ssb0, fmsy) => {
    const points = pointsOf(perRecruit(preset, { plusGroup: false }));
    expectRelative(points.ssb0, ssb0, 1e-7);
    expectRelative(points.fmsy, fmsy, 1e-7);
  });
});

// Every age is selected and mature and weighs 1 t.
const flat = (recruitment, more = {}) => ({
  ages: [1, 5],
  naturalMortality: 0.3,
  mass: [1000, 1000, 1000, 1000, 1000],
  maturity: [1, 1, 1, 1, 1],
  recruitment: { r0: 1, ...recruitment },
  fleets: { only: { selectivity: [1, 1, 1, 1, 1] } },
  ...more,
});
const fForSpr = (spr) => -Math.log(1 - (1 - Math.exp(-0.3)) / spr) - 0.3;

test('flat schedules give phi = 1/(1 - exp(-Z)) and a yield per recruit of F/Z', () => {
  fc.assert(
    fc.property(between(0, 3), (f) => {
      const point = curveOf(flat({ steepness: 1 })).at(f);
      expectRelative(point.ssb, 1 / (1 - Math.exp(-0.3 - f)), 1e-12);
      expectRelative(point.yield, f / (0.3 + f), 1e-12);
    }),
  );
});

test('F at an SPR, and Fcrash on both curves, match their closed forms', () => {
  const points = pointsOf(flat({ steepness: 0.4 }), { spr: [0.4, 0.1] });
  expectRelative(points.fAtSpr[0].f, fForSpr(0.4), 1e-10);
  expect(points.fAtSpr[1].f).toBeNull();
  expectRelative(points.fcrash, fForSpr(0.6 / 1.6), 1e-10);
  expectRelative(pointsOf(flat({ steepness: 0.4, curve: 'ricker' })).fcrash, fForSpr(2 ** -1.25), 1e-10);
});

test('a steepness of 1 has no Fcrash, and a yield that never peaks is said to be at the cap', () => {
  const points = pointsOf(flat({ steepness: 1 }, { maxF: 3 }));
  expect(points).toMatchObject({ fcrash: null, fmsy: 3 });
  expect(points.notices).toEqual([expect.stringContaining('cap on F')]);
});

test('MSY tops the curve, which starts and ends at zero, and all rise with steepness', () => {
  fc.assert(
    fc.property(between(0.21, 0.9), between(0.1, 0.5), (steepness, naturalMortality) => {
      const [lower, higher] = [steepness, steepness + 0.02].map((value) =>
        pointsOf({ preset: 'swordfish-high', naturalMortality, recruitment: { steepness: value } }),
      );
      for (const name of ['fmsy', 'msy', 'fcrash']) expect(higher[name]).toBeGreaterThan(lower[name]);
      const yields = lower.curve.map((point) => point.yield);
      expect(Math.max(...yields)).toBeLessThanOrEqual(lower.msy);
      expect(yields[0]).toBe(0);
      expect(yields.at(-1)).toBeLessThan(1e-8 * lower.msy);
      expect(lower.curve.every(({ ssb }, step) => step === 0 || ssb < lower.curve[step - 1].ssb)).toBe(true);
    }),
    { numRuns: 25 },
  );
});

test.each([
  ['Beverton-Holt', {}],
  ['Ricker', { recruitment: { curve: 'ricker' } }],
  [
    'two fleets in monthly steps',
    {
      timeStep: 'month',
      growth: { lengths: null, linf: 290, k: 0.1, t0: -3 },
      mass: { a: 1e-5, b: 3 },
      fleets: {
        summer: {
          selectivity: { type: 'dome', peakLength: 140, leftSd: 20, rightSd: 30 },
          season: [0, 0, 0, 0, 1, 3, 3, 1, 0, 0, 0, 0],
          share: 0.5,
        },
      },
    },
  ],
])('the dynamics settle at MSY under FMSY: %s', (_, more) => {
  const history = { years: 600, fishing: 'constant' };
  const { states, reference } = historyOf({ preset: 'swordfish-high', history, ...more }).truth;
  const { catch: caught, ssb, biomass, f } = states.at(-1);
  expectRelative(caught, reference.msy.yield, 1e-9);
  expectRelative(ssb, reference.msy.ssb, 1e-9);
  expectRelative(biomass, reference.msy.biomass, 1e-9);
  expectRelative(f, reference.msy.f, 1e-9);
});
