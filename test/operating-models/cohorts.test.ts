import { describe, expect, test } from 'vitest';
import { trueValue } from '../../src/operating-models/truth.js';
import { expectRelative } from '../support/helpers.js';
import { designFor, historyOf } from '../support/simulation.js';
import { EVERY_LENGTH, run, smallFish, stockOf } from './fasst/support.js';

const inMonths = (...months) => Array.from({ length: 12 }, (_, month) => Number(months.includes(month + 1)));
const expectAll = (actual, expected, tolerance = 1e-9) => {
  expect(actual).toHaveLength(expected.length);
  expected.forEach((value, index) => {
    expect(Math.abs(actual[index] - value)).toBeLessThanOrEqual(tolerance * Math.max(1, value));
  });
};

describe('age-structured', () => {
  // A fish weighs a tenth of its length, so at age t it weighs 10 (1 - 2^-t).
  const massAt = (age) => 10 * (1 - 2 ** -age);
  const stock = (more = {}) => ({
    ages: [1, 3],
    timeStep: 'month',
    naturalMortality: [1.2, 0.6, 0.3],
    growth: { linf: 100, k: Math.LN2, sd: 4 },
    mass: { a: 0.1, b: 1 },
    maturity: [0, 0.5, 1],
    femaleShare: 0.5,
    recruitment: { r0: 1000, steepness: 1 },
    fleets: { net: { selectivity: [1, 0.5, 1], season: inMonths(1, 7) } },
    history: { years: 2, fishing: [0.4, 0.8] },
    ...more,
  });

  test('describes a yearly stock as written', () => {
    const yearly = stock({ timeStep: 'year', fleets: { net: { selectivity: [1, 1, 1] } } });
    const { biology } = designFor(yearly).stock.describe();
    expectAll(biology.naturalMortality, [1.2, 0.6, 0.3]);
    expectAll(biology.maturity, [0, 0.25, 0.5]);
    for (const mass of [biology.mass, biology.meanMass, biology.fleets[0].catchMass])
      expectAll(mass, [5, 7.5, 8.75]);
    expectAll(biology.length.mean, [50, 75, 87.5]);
    expectAll(biology.length.sd, [4, 4, 4]);
    expect(biology.season).toBeUndefined();
  });

  test('describes a monthly stock by when its fish are caught', () => {
    const description = designFor(stock()).stock.describe();
    const { fleets, season, quietestMonth } = description.biology;
    const toJuly = Math.exp(-0.6);
    expectRelative(fleets[0].catchMass[0], (5 + toJuly * massAt(1.5)) / (1 + toJuly), 1e-12);
    expect(quietestMonth).toBe(2);
    expectRelative(season(10).naturalMortality, 1.2 / 4 + (0.6 * 3) / 4, 1e-12);
    expectAll(
      season(10).meanMass,
      Array.from({ length: 12 }, (_, month) => massAt(1.75 + month / 12)),
    );
    const survey = { type: 'table', ages: [0, 4], values: [0, 1] };
    expectAll(description.selectivityAtAge(survey, 0.5), [1.5 / 4, 2.5 / 4, 3.5 / 4]);
  });

  test("follows a season's cohort over the New Year", () => {
    const { truth } = historyOf(stock());
    const april = (quantity, year) => trueValue(truth, quantity, year, { firstMonth: 4 });
    // January's F of 0.2 and three months of M come first. Then July's 0.2, and half of next January's 0.4.
    expectRelative(april('recruits', 1), 1000 * Math.exp(-0.2 - 0.3), 1e-12);
    expectRelative(april('season_f', 1), 0.4, 1e-12);
    expectRelative(april('depletion', 1), Math.exp(-0.4), 1e-12);
    expect(april('season_f', 2)).toBeUndefined();
    expectRelative(trueValue(truth, 'season_f', 2, { firstMonth: 1 }), 0.8, 1e-12);
    expectRelative(trueValue(truth, 'recruits', 2, { firstAge: 2 }), 1000 * Math.exp(-1.6), 1e-12);
  });
});

describe('FASST', () => {
  // All are born in February, so under Lie splitting they meet eleven months of deaths in their first year.
  const stock = (recruitment = {}, efforts = [0.6, 1.2]) =>
    smallFish(
      {
        maxAge: 4,
        grid: { to: 110, width: 1 },
        growth: { linf: 100, k: 0.5 },
        maturity: EVERY_LENGTH,
        femaleShare: 0.5,
        naturalMortality: 1.2,
        recruitment: { r0: 1000, steepness: 1, season: inMonths(2), ...recruitment },
        fleets: { net: { selectivity: EVERY_LENGTH } },
      },
      efforts,
    );
  const truthOf = (written) => run(written, undefined, { demands: { ages: true, exactAges: false } }).truth();

  test('describes its unfished stock by age', () => {
    const { biology, selectivityAtAge } = stockOf(stock()).describe();
    expectAll(biology.naturalMortality, [1.1, 1.2, 1.2, 1.2, 1.2], 1e-8);
    expectAll(biology.maturity, [0, 0.5, 0.5, 0.5, 0.5]);
    expect(biology.mass[0]).toBe(0);
    // From mid-February. The grid puts fish up to half a cell ahead and spreads them a little.
    for (const age of [2, 3]) {
      const length = 100 * (1 - Math.exp(-0.5 * (age - 1.5 / 12)));
      expectRelative(biology.mass[age], 1e-5 * length ** 3, 0.02);
    }
    expectRelative(biology.season(7).naturalMortality, 1.2, 1e-9);
    // Age 1 starts the year at 35 cm and ends it at 61 cm.
    const large = { type: 'knife-edge', length: 48 };
    expectAll(selectivityAtAge(large, 0), [0, 0, 1, 1, 1], 1e-4);
    expectAll(selectivityAtAge(large, 1), [0, 1, 1, 1, 1], 1e-4);
  });

  test("follows the youngest cohort that has been born by a season's start", () => {
    const truth = truthOf(stock());
    const value = (quantity, firstMonth) => trueValue(truth, quantity, 1, { firstMonth });
    expectRelative(value('recruits', 7), 1000 * Math.exp((-5 * 1.8) / 12), 1e-9);
    expectRelative(value('season_f', 7), 0.3 + 0.6, 1e-9);
    expectRelative(value('recruits', 1), 1000 * Math.exp(-1.1), 1e-7);
    expectRelative(value('season_f', 1), 0.6, 1e-9);
  });

  describe('with no deaths for 15 months, until May of age 1', () => {
    const sheltered = (efforts) => ({ ...stock({ age: 1.25 }, efforts), grid: { to: 120, width: 4 } });

    test('counts the sheltered fish in its biology, but no survey sees them', () => {
      const { biology, selectivityAtAge } = stockOf(sheltered()).describe();
      expectAll(biology.naturalMortality, [1e-6, 0.8, 1.2, 1.2, 1.2], 1e-8);
      expectRelative(biology.season(7).naturalMortality, 0.2, 1e-9);
      expect(biology.mass[1]).toBeGreaterThan(0);
      expectAll(selectivityAtAge(EVERY_LENGTH, 0), [0, 0, 1, 1, 1]);
    });

    test('counts them in the truth', () => {
      const truth = truthOf(sheltered());
      expectRelative(trueValue(truth, 'recruits', 2, { firstAge: 1 }), 1000, 1e-9);
      expectRelative(trueValue(truth, 'recruits', 1, { firstMonth: 7 }), 1000, 1e-9);
      expectRelative(trueValue(truth, 'season_f', 1, { firstMonth: 7 }), 0.2, 1e-9);
    });
  });

  test('starts at K when a class leaves its shelter at the New Year', () => {
    const truth = truthOf(smallFish({ recruitment: { steepness: 0.7, age: 1.5 }, maxAge: 3 }, [0]));
    expectRelative(trueValue(truth, 'b_k', 1), 1, 1e-7);
  });
});
