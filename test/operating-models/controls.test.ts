import fc from 'fast-check';
import { expect, test } from 'vitest';
import { climbToPeak } from '../../src/numerics/roots.js';
import { solveEfforts } from '../../src/operating-models/solve-efforts.js';
import { between, expectRelative } from '../support/helpers.js';
import { designFor } from '../support/simulation.js';

test('climbs to the peak of x (1 - (x/c)^n) from either side, the flat zero included, or stops at the cap', () => {
  fc.assert(
    fc.property(between(0.3, 4), between(0.02, 8), between(0.01, 8), (power, crash, guess) => {
      const found = climbToPeak((x) => Math.max(0, x * (1 - (x / crash) ** power)), guess, 3);
      expectRelative(found, Math.min(3, crash / (1 + power) ** (1 / power)), 3e-4);
    }),
  );
  expect(climbToPeak(Math.sqrt, 1, 3)).toBe(3);
});

test.each([
  [1.5, 1.5],
  [2, 0.5],
  [2, 1],
])(
  'takes two catches with the least efforts, %d and %d, though greater ones take them too',
  (first, second) => {
    // One fleet spends half its effort early. The rest, and the other fleet, come when the fish weigh double.
    const mean = (mortality) => (mortality === 0 ? 1 : -Math.expm1(-mortality) / mortality);
    const rates = ([one, other]) => {
      const late = 2 * Math.exp(-one / 2) * mean(one / 2 + other);
      return [(mean(one / 2) + late) / 2, late];
    };
    const { efforts, capped } = solveEfforts(
      [first, second].map((effort, fleet) => ({
        catch: effort * rates([first, second])[fleet],
        unit: 'mass',
      })),
      {
        catchRates: (trial) => (fleet) => rates(trial)[fleet],
        fishingMortality: ([one, other]) => one + other,
        effortPerF: () => 1,
      },
      5,
    );
    expect(capped).toBe(false);
    expectRelative(efforts[0], first, 1e-8);
    expectRelative(efforts[1], second, 1e-8);
  },
);

const selectivity = { type: 'logistic', a50: 2, a95: 3 };
const eras = [{ from: 2, selectivity }];
const catches = { years: 2, fishing: { type: 'catch', values: [1, 1] } };
const stock = (more) => ({
  ages: [1, 3],
  naturalMortality: 0.3,
  mass: [1, 2, 3],
  maturity: [0, 1, 1],
  recruitment: { steepness: 0.8 },
  history: { years: 2 },
  ...more,
});
const shift = (setting, more) => ({
  fleets: { net: { selectivity, eras } },
  changes: { shift: { setting: `fleets.net.${setting}.a50`, factor: 0.5, ...more } },
});

test.each([
  [shift('selectivity', { from: 2 }), /another era/],
  [shift('eras.0.selectivity', { from: 1, until: 1 }), /another era/],
  [
    {
      history: catches,
      fleets: { net: { selectivity, fishing: 'constant' }, line: { selectivity, share: 0 } },
    },
    /no fleet has a share/,
  ],
])('refuses a setting that could have no effect (%#)', (more, message) => {
  expect(() => designFor(stock(more))).toThrow(message);
});

test('accepts a change to a selectivity while it holds', () => {
  expect(() => designFor(stock(shift('selectivity', { from: 1 })))).not.toThrow();
  expect(() => designFor(stock(shift('eras.0.selectivity', { from: 2 })))).not.toThrow();
});
