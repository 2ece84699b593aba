import { describe, test } from 'vitest';
import { referencePoints } from '../../src/jobs/reference-points.js';
import { randomStreams } from '../../src/numerics/random-streams.js';
import { expectRelative } from '../support/helpers.js';
import { publicColumns, withoutPublicData } from '../support/public-data.js';
import { designFor, historyOf } from '../support/simulation.js';

// Case C0 of NOAA's comparison of age-structured models (Bai Li and colleagues), simulated by other code.
describe.skipIf(withoutPublicData)('the NOAA C0 stock', () => {
  function stock(history) {
    const atAge = publicColumns('noaa-c0/at_age.csv');
    return {
      ages: [1, 12],
      naturalMortality: atAge.M,
      mass: atAge.weight_t.map((tonnes) => 1000 * tonnes),
      maturity: atAge.maturity,
      femaleShare: 0.5,
      recruitment: { r0: 1e6, steepness: 0.75 },
      fleets: { fleet: { selectivity: atAge.sel_fleet } },
      history,
    };
  }

  test('the equilibrium curve and MSY', () => {
    const expected = publicColumns('noaa-c0/reference_equilibrium.csv');
    const curve = designFor(stock()).stock.start(randomStreams(1, 1)).equilibrium();
    expected.F.forEach((f, row) => {
      // Beyond Fcrash the other code floors recruits at 1e-7, where the stock is gone.
      const isCrashed = expected.recruits[row] <= 1e-7;
      for (const name of ['yield', 'ssb', 'recruits']) {
        expectRelative(curve.at(f)[name], isCrashed ? 0 : expected[name][row], 1e-10);
      }
    });
    expectRelative(curve.at(0.192).yield, 1044.315, 1e-7);
    expectRelative(referencePoints({ operatingModel: stock() })[0].atMsy.effort, 0.19216, 3e-5);
  });

  test.each(['effort', 'catch'])('30 years of dynamics, driven by %s', (driver) => {
    const expected = publicColumns('noaa-c0/reference_truth.csv');
    const largestSelectivity = Math.max(...publicColumns('noaa-c0/at_age.csv').sel_fleet);
    const history =
      driver === 'effort'
        ? { fishing: expected.F, initialF: 'first-year' }
        : {
            fishing: { type: 'catch', values: expected.landings_t },
            initialF: expected.F[0] * largestSelectivity,
          };
    historyOf(stock(history)).truth.states.forEach((state, row) => {
      expectRelative(state.ssb, expected.ssb[row], 1e-9);
      expectRelative(state.totalBiomass, expected.biomass[row], 1e-9);
      expectRelative(state.recruits, expected.recruits[row], 1e-9);
      expectRelative(state.catch, expected.landings_t[row], 1e-9);
      expectRelative(state.f, expected.F[row] * largestSelectivity, 1e-9);
    });
  });
});
