import { expect, test } from 'vitest';
import { referencePoints } from '../../src/jobs/reference-points.js';
import { expectRelative } from '../support/helpers.js';
import { designFor, eachYear, historyOf } from '../support/simulation.js';

const history = { years: 4, fishing: { type: 'catch', values: [100, 150, 200, 0] } };

test.each([
  [0.15, 0.55, [1000, 930.247, 844.0493, 741.65611], 0.41486721, 0.36156147, null],
  [0.05, 1.3, [1000, 914.54787, 795.28435, 639.85259], 0.46705067, 0.10705477, 0.34189796],
])('cmax %f and shape %f give the published curve', (cmax, shape, biomass, depletion, umsy, crash) => {
  const operatingModel = { type: 'pella-tomlinson', K: 1000, cmax, shape, history };
  historyOf(operatingModel).truth.states.forEach((state, year) =>
    expectRelative(state.biomass, biomass[year], 1e-7),
  );
  const [points] = referencePoints({ operatingModel });
  expectRelative(points.msy, 1000 * cmax, 1e-12);
  expectRelative(points.bmsy / points.K, depletion, 1e-7);
  expectRelative(points.umsy, umsy, 1e-7);
  expect(points.fcrash).toEqual(crash && expect.closeTo(crash, 7));
});

test('an index sees the mean of biomass before and after the catch', () => {
  const seen = eachYear({ type: 'pella-tomlinson', K: 1000, cmax: 0.1, history }, (year) =>
    year.seen({ gear: 0, timing: 'mean' }, {}).total('mass'),
  );
  expect(seen.slice(0, 2)).toEqual([950, expect.closeTo(936 - 75, 9)]);
});

test.each([
  [{ ages: { all: {} } }, 'observation.ages.all: the operating model has no ages'],
  [{ catch: { unit: 'numbers' } }, 'observation.catch.unit: the operating model counts no fish'],
  [
    { indices: { survey: { selectivity: [1] } } },
    'observation.indices.survey.selectivity: this model has no ages',
  ],
])('refuses to observe %j', (observation, message) => {
  expect(() => designFor({ type: 'pella-tomlinson', K: 1, cmax: 0.1 }, observation)).toThrow(message);
});
