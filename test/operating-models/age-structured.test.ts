import { deviation, mean, sum } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { expectRelative } from '../support/helpers.js';
import { designFor, eachYear, historiesOf, historyOf } from '../support/simulation.js';

const swordfish = (more) => ({ preset: 'swordfish-high', ...more });
const column = (model, name) => historyOf(model).truth.states.map((state) => state[name]);
const expectAll = (actual, expected, tolerance = 1e-9) => {
  expect(actual).toHaveLength(expected.length);
  expected.forEach((value, index) => expectRelative(actual[index], value, tolerance));
};

// M = ln 2, so the unfished numbers are 1000, 500 and 500 in the plus group.
const small = (more) => ({
  ages: [1, 3],
  naturalMortality: Math.LN2,
  mass: [1, 2, 4],
  maturity: [0, 1, 1],
  recruitment: { r0: 1000, steepness: 0.6 },
  fleets: { net: { selectivity: [0, 1, 1] } },
  history: { years: 3, fishing: [Math.LN2, 0, 0] },
  ...more,
});

describe('a hand-worked stock', () => {
  test('follows the catch equation, and recruits from the SSB of a year before', () => {
    // Year 1: Z = ln 4 at ages 2 and 3, so half of three quarters is caught. Year 2 has 1000, 500 and 250.
    expectAll(column(small(), 'catch'), [1.125, 0, 0]);
    expectAll(column(small(), 'ssb'), [3, 2, 2.5]);
    expectAll(column(small(), 'recruits'), [1000, 1000, (2400 * (2 / 3)) / (0.4 + 2 * (2 / 3))]);
    expectAll(column(small({ recruitment: { r0: 1000, steepness: 0.6, curve: 'ricker' } }), 'recruits'), [
      1000,
      1000,
      (2000 / 3) * 3 ** (1.25 / 3),
    ]);
  });

  test('a season that falls in January fishes before the rest of natural mortality', () => {
    const season = [1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
    const model = small({ timeStep: 'month', fleets: { net: { selectivity: [0, 1, 1], season } } });
    expectRelative(column(model, 'catch')[0], 3 * (12 / 13) * (1 - 2 ** (-13 / 12)), 1e-12);
    expectAll(column(model, 'ssb'), [3, 2, 2.5]);
  });

  test('monthly steps with tables and even effort equal yearly steps', () => {
    for (const name of ['catch', 'ssb', 'biomass', 'f'])
      expectAll(column(small({ timeStep: 'month' }), name), column(small(), name));
  });

  test('a survey sees the stock at its timing, in yearly and monthly steps', () => {
    for (const timeStep of ['year', 'month']) {
      const [seen] = eachYear(small({ timeStep }), (year) =>
        [0, 0.3, 1, 'mean'].map((timing) => year.seen({ gear: [1, 1, 0], timing }, {}).total('numbers')),
      );
      expectAll(seen, [1500, 1000 * 2 ** -0.3 + 500 * 4 ** -0.3, 625, 500 / Math.LN2 + 375 / Math.log(4)]);
    }
  });

  test('length at age is normal, and selectivity by length cuts through it', () => {
    const model = small({
      growth: { lengths: [20, 50, 80], sd: 5 },
      lengthClasses: { from: 10, to: 90, width: 5 },
      fleets: { net: { selectivity: { type: 'knife-edge', length: 50 } } },
    });
    const [{ atAge, atLength }] = eachYear(model, (year) => ({
      atAge: year.caught(0, {}).atAge(),
      atLength: year.caught(0, {}).atLength(),
    }));
    // Half of age 2 is selected, and 68.27% of that half lies within one SD of the mean.
    expectRelative(atAge[1], (500 / 3) * (1 - 2 ** -1.5), 1e-9);
    expectRelative(atLength[8], 0.682689492 * atAge[1], 1e-5);
    expect(sum(atLength.slice(0, 8))).toBe(0);
  });

  test('Lorenzen mortality follows a power of mass', () => {
    const naturalMortality = { type: 'lorenzen', rate: 0.4, referenceAge: 2, exponent: -1 };
    expectAll(
      column(small({ naturalMortality }), 'numbers'),
      column(small({ naturalMortality: [0.8, 0.4, 0.2] }), 'numbers'),
    );
  });

  test('an era changes selectivity from its year, and reference points follow the last one', () => {
    const fleets = { net: { selectivity: [0, 1, 1], eras: [{ from: 2, selectivity: [0, 0, 1] }] } };
    const model = small({ fleets, history: { years: 2, fishing: [0.1, 0.1] } });
    expect(eachYear(model, (year) => year.caught(0, {}).atAge()[1] > 0)).toEqual([true, false]);
    expectRelative(historyOf(model).truth.reference.unfished.biomass, 2, 1e-12);
  });
});

describe('histories', () => {
  const relativeF = (fishing) => {
    const { states, reference } = historyOf(swordfish({ history: { years: 5, fishing } })).truth;
    return states.map(({ f }) => f / reference.msy.f);
  };

  test('patterns are multiples of FMSY', () => {
    expectAll(relativeF('one-way'), [0.4, 0.8, 1.2, 1.6, 2]);
    expectAll(relativeF({ type: 'two-way', peak: 3, final: 0.6 }), [1.5, 3, 2.2, 1.4, 0.6]);
    expectAll(relativeF({ type: 'constant', level: 0.7 }), [0.7, 0.7, 0.7, 0.7, 0.7]);
  });

  test('given catches are divided by share among the fleets without a history of their own', () => {
    const selectivity = [1, 1, 1];
    const model = small({
      fleets: {
        a: { selectivity, share: 1 },
        b: { selectivity, share: 3 },
        own: { selectivity, fishing: { type: 'catch', values: [0.05] } },
      },
      history: { years: 1, fishing: { type: 'catch', values: [400], unit: 'kg' } },
    });
    expectAll(
      eachYear(model, (year) => [0, 1, 2].map((fleet) => year.caught(fleet, {}).total('mass')))[0],
      [0.1, 0.3, 0.05],
    );
  });

  test('a catch that cannot be taken stops at the cap on F, with a notice', () => {
    const { truth } = historyOf(
      small({ maxF: 2, history: { years: 1, fishing: { type: 'catch', values: [10] } } }),
    );
    expectRelative(truth.states[0].f, 2, 1e-10);
    expectRelative(truth.states[0].catch, (3 * 2 * (1 - Math.exp(-2) / 2)) / (2 + Math.LN2), 1e-10);
    expect(truth.notices).toContainEqual(expect.stringContaining('held a fleet below its catch'));
  });

  test('a fished start can be set by depletion', () => {
    const { states, reference } = historyOf(swordfish({ history: { initialDepletion: 0.35 } })).truth;
    expectRelative(states[0].ssb / reference.unfished.ssb, 0.35, 1e-10);
  });

  test('effort varies about its plan with mean 1', () => {
    const history = { years: 2000, fishing: Array(2000).fill(0.1), effortSd: 0.3 };
    const f = column(small({ history }), 'f');
    expectRelative(mean(f), 0.1, 0.025);
    expectRelative(deviation(f, Math.log), 0.3, 0.06);
  });
});

describe('change over time', () => {
  const unfished = { years: 80, fishing: Array(80).fill(0) };

  test('a regime shift halves recruitment, and the reference points with it', () => {
    const changes = { shift: { setting: 'recruitment.r0', from: 3, factor: 0.5 } };
    const { states, reference } = historyOf(small({ history: unfished, changes })).truth;
    expectAll(
      states.slice(0, 2).map(({ recruits }) => recruits),
      [1000, 1000],
    );
    expectRelative(states.at(-1).recruits, 500, 1e-9);
    expectRelative(reference.unfished.ssb, 1.5, 1e-12);
  });

  test('catchability creep raises F and CPUE alike', () => {
    const changes = { creep: { setting: 'fleets.net.catchability', from: 2, rate: 0.1 } };
    const model = small({ history: { years: 3, fishing: [0.1, 0.1, 0.1] }, changes });
    expectAll(column(model, 'f'), [0.1, 0.11, 0.121]);
    expectAll(
      eachYear(model, (year) => year.catchability({ gear: 0 }, {})),
      [1, 1.1, 1.21],
    );
  });

  test('a change in M leaves the stock-recruitment curve where it was', () => {
    const changes = { worse: { setting: 'naturalMortality', from: 2, value: Math.log(2.5) } };
    const { states, reference } = historyOf(small({ history: unfished, changes })).truth;
    // SSB per recruit falls from 3 kg to 0.4 x 2 + 0.16/0.6 x 4.
    const ratio = (0.8 + 0.64 / 0.6) / 3;
    expectRelative(reference.unfished.recruits, (1000 * (2.4 * ratio - 0.4)) / (2 * ratio), 1e-12);
    expectRelative(states.at(-1).recruits, reference.unfished.recruits, 1e-8);
  });
});

test('recruitment is lognormal with mean R0, the given SD and autocorrelation, from its first year', () => {
  const recruitment = { r0: 1000, steepness: 1, sd: 0.6, autocorrelation: 0.7 };
  const runs = historiesOf(small({ recruitment }), {}, 10_000).map(({ truth }) =>
    truth.states.map(({ recruits }) => recruits),
  );
  for (const year of [0, 2]) {
    expectRelative(
      mean(runs, (run) => run[year]),
      1000,
      0.02,
    );
    expectRelative(
      deviation(runs, (run) => Math.log(run[year])),
      0.6,
      0.025,
    );
  }
  const centred = (recruits) => (Math.log(recruits / 1000) + 0.18) / 0.6;
  expectRelative(
    mean(runs, (run) => centred(run[1]) * centred(run[2])),
    0.7,
    0.05,
  );
});

test.each([
  [{ mass: [1, 2] }, 'operatingModel.mass: expected 3 values, one for each age from 1 to 3, got 2'],
  [{ mass: { a: 1e-5, b: 3 } }, 'operatingModel.mass: a mass from length needs growth'],
  [{ maturity: [0, 0, 0] }, 'operatingModel.maturity: no age is mature'],
  [{ maturity: [0, 50, 100] }, 'operatingModel.maturity: expected shares of at most 1'],
  [{ ages: [0, 2], maturity: [1, 1, 1] }, 'operatingModel.maturity.0: fish of age 0 cannot be mature'],
  [
    { recruitment: { steepness: 1.2 } },
    'operatingModel.recruitment.steepness: a Beverton-Holt steepness is at most 1',
  ],
  [
    { fleets: { net: { selectivity: { type: 'logistic', a50: 80, a95: 90 } } } },
    'fleets.net.selectivity: selects no fish',
  ],
  [
    { fleets: { net: { selectivity: { type: 'logistic', l50: 80, l95: 90 } } } },
    'fleets.net.selectivity: a curve over length needs growth',
  ],
  [
    { fleets: { net: { selectivity: [1, 1, 1], season: Array(12).fill(1) } } },
    'fleets.net.season: needs timeStep: month',
  ],
  [
    { fleets: { net: { selectivity: [1, 1, 1], eras: [{ from: 9, selectivity: [1, 1, 1] }] } } },
    'eras.0.from: is after the last',
  ],
  [{ history: { years: 3, fishing: [1, 2] } }, 'history.fishing: expected 3 values'],
  [{ history: { initialF: 4 }, recruitment: { steepness: 0.21 } }, 'history.initialF: leaves no stock'],
  [
    { history: { years: 1, initialF: 'first-year', fishing: { type: 'catch', values: [1] } } },
    'history.initialF: must be a number',
  ],
  [{ changes: { later: { setting: 'history.years', from: 2, factor: 2 } } }, 'cannot change over time'],
  [
    { changes: { doom: { setting: 'naturalMortality', from: 2, factor: 9 } } },
    'cannot replace itself even unfished',
  ],
])('refuses %j', (more, message) => {
  expect(() => designFor(small(more))).toThrow(message);
});
