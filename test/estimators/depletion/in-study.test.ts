import { range, sum } from 'd3-array';
import { describe, expect, it } from 'vitest';
import { replicateRunner } from '../../../src/harness/replicate.js';
import { fit } from '../../../src/jobs/fit.js';
import { simulate } from '../../../src/jobs/simulate.js';
import { seasonOf } from '../../../src/operating-models/cohorts.js';
import { trueValue } from '../../../src/operating-models/truth.js';
import { withPreset } from '../../../src/scenarios/cells.js';
import { designOf } from '../../../src/scenarios/design.js';
import { expectRelative, scratchFolder } from '../../support/helpers.js';
import { FLAT } from './support.js';

const YEAR = 2003;
const EXACT = { catch: { monthly: true }, indices: { longline: { months: 'all', unit: 'numbers', cv: 0 } } };
const history = (level) => ({ years: 6, fishing: { type: 'constant', level } });

/** Fits to exact data by name: an estimate of the season of YEAR, and its ratio to the truth. */
function run(operatingModel, estimators) {
  const typed = Object.entries(estimators).map(([name, own]) => [
    name,
    { type: 'depletion', firstMonth: 7, ...own },
  ]);
  const scenario = withPreset({ operatingModel, observation: EXACT, estimators: Object.fromEntries(typed) });
  const {
    fits,
    history: { truth },
  } = replicateRunner(scenario, 1)(1);
  const estimate = (name, quantity) => {
    const { assessment } = fits.find(({ estimator }) => estimator === name);
    expect(assessment.status, assessment.message).toBe('converged');
    return assessment.series[quantity].find(({ year }) => year === YEAR).estimate;
  };
  const position = YEAR - truth.firstYear;
  return {
    estimate,
    ratio: (name, quantity) => estimate(name, quantity) / trueValue(truth, quantity, YEAR, { firstMonth: 7 }),
    fishing: seasonOf(truth.states[position].young.numbers, 7).map(
      ({ yearsOn, cell }) => truth.states[position + yearsOn].young.fishing[cell],
    ),
  };
}

describe.each([
  ['dorado-ages', { cv: 0.02 }],
  ['dorado', { dispersion: { perGrowth: 0, constant: 0 } }],
])('%s', (preset, growth) => {
  /** A gear that takes all of one cohort and none of any other, from October to March. */
  const oneCohort = (season) => ({
    preset,
    growth,
    recruitment: { sd: 0.3 },
    fleets: {
      longline: { season, selectivity: { type: 'table', lengths: [44, 46, 94, 96], values: [0, 1, 1, 0] } },
    },
    history: { years: 6, fishing: new Array(6).fill(2) },
  });
  const window = [10, 3];

  it('is estimated to 1% by every model whose assumptions it meets', () => {
    const even = run(oneCohort([1, 1, 1, 0, 0, 0, 0, 0, 0, 1, 1, 1]), {
      rate: { model: 'catch-rate', window },
      depletion: { model: 'depletion', window },
      pope: { catchEquation: 'pope', window },
    });
    const rising = run(oneCohort([0.95, 0.99, 1, 0, 0, 0, 0, 0, 0, 0.19, 0.5, 0.81]), {
      selectivity: { model: 'selectivity', window },
      deviations: { model: 'f-deviations', window },
    });
    expectRelative(even.ratio('rate', 'depletion'), 1, 0.01);
    for (const quantity of ['recruits', 'depletion', 'season_f']) {
      for (const name of ['depletion', 'pope']) expectRelative(even.ratio(name, quantity), 1, 0.01);
      for (const name of ['selectivity', 'deviations']) expectRelative(rising.ratio(name, quantity), 1, 0.01);
    }
  });

  it('owes the large biases of dorado-bias to the shape of F through the season', () => {
    const selective = { model: 'selectivity', window: [10, 4], indexSelectivity: true };
    const { estimate, ratio, fishing } = run(
      { preset, history: history(2) },
      {
        rate: { model: 'catch-rate', window: [1, 4] },
        depletion: { model: 'depletion', window: [1, 4] },
        selective,
      },
    );
    // catch-rate misses the F outside its window, and little else.
    expect(ratio('rate', 'season_f')).toBeLessThan(0.75);
    expectRelative(estimate('rate', 'season_f'), sum(fishing.slice(6, 10)), 0.2);
    // The others hold F up through months in which the fleet has gone home.
    const excess = (name, months, steps) =>
      (sum(months, (month) => estimate(name, `f:${month}`)) - sum(steps, (step) => fishing[step])) /
      (estimate(name, 'season_f') - sum(fishing));
    expect(excess('selective', ['Apr', 'May', 'Jun'], [9, 10, 11])).toBeGreaterThan(0.7);
    const idle = ['Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'May', 'Jun'];
    expect(excess('depletion', idle, [...range(5), 10, 11])).toBeGreaterThan(0.7);
  });

  it('has its recruits overestimated under flat effort only while older fish are left to catch', () => {
    const [moderate, hard] = [2, 4].map((level) =>
      run(
        { preset, history: history(level), fleets: { longline: { season: FLAT } } },
        { deviations: { model: 'f-deviations', window: [1, 4] } },
      ).ratio('deviations', 'recruits'),
    );
    expect(moderate).toBeGreaterThan(1.15);
    expectRelative(hard, 1, 0.05);
  });
});

describe('in a study', () => {
  const scenario = (settings, observation = EXACT) => ({
    operatingModel: { preset: 'dorado-ages', history: history(2) },
    observation,
    estimators: { depletion: settings },
  });

  it('writes what it assumed, for `fit` to reach the same result', () => {
    const study = scenario(
      {},
      { catch: { monthly: true, cv: 0.1 }, indices: { longline: { months: 'all', cv: 0.3 } } },
    );
    const out = scratchFolder();
    const [{ settings }] = simulate({ name: 'test', seed: 1, ...study }, { replicate: 1, out }).estimators;
    expect(settings).toMatchObject({ firstMonth: 7, indexTiming: 'mean' });
    expectRelative(settings.naturalMortality, 1, 1e-12);
    expectRelative(settings.indexSd, Math.sqrt(Math.log(1.09)), 1e-12);
    expectRelative(settings.catchSd, Math.sqrt(Math.log(1.01)), 1e-12);
    expectRelative(settings.meanMass[0], 1e-5 * (126 * (1 - Math.exp(-0.46))) ** 2.9, 1e-12);
    const [{ assessment }] = replicateRunner(withPreset(study), 1)(1).fits;
    expect(assessment.status).toBe('converged');
    expectRelative(fit('depletion', out).objective, assessment.objective, 1e-8);
  });

  it.each([
    [{}, { ...EXACT, indices: { longline: {} } }, /needs a monthly index/],
    [{ catchUnit: 'kg' }, EXACT, /observed in t/],
    [{ indexUnit: 'mass' }, EXACT, /observed in numbers/],
    [{ meanMass: [1, 2] }, EXACT, /needs firstMonth/],
    [{ window: [3, 3] }, EXACT, /at least two months/],
  ])('refuses %j before anything runs', (settings, observation, message) => {
    expect(() => designOf(withPreset(scenario(settings, observation)))).toThrow(message);
  });
});
