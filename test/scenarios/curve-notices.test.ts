import { expect, test } from 'vitest';
import { withPreset } from '../../src/scenarios/cells.js';
import { designOf } from '../../src/scenarios/design.js';
import { PRESETS } from '../../src/scenarios/presets/registry.js';

const logistic = (l50, l95) => ({ type: 'logistic', l50, l95 });
const STOCK = {
  ages: [1, 15],
  naturalMortality: 0.2,
  growth: { linf: 80, k: 0.2 },
  mass: { a: 1e-5, b: 3 },
  maturity: logistic(40, 52),
  recruitment: { steepness: 0.8 },
  fleets: { trawl: { selectivity: logistic(30, 40) } },
};
const noticesOf = (operatingModel, observation) =>
  designOf(withPreset({ operatingModel, observation })).notices();

test.each([
  [{ maturity: logistic(400, 520) }, 'operatingModel.maturity lies beyond'],
  [{ maturity: logistic(0.4, 0.52) }, 'operatingModel.maturity lies below'],
  [{ maturity: { type: 'logistic', a50: 40, a95: 52 } }, 'operatingModel.maturity lies beyond'],
  [
    {
      fleets: {
        trawl: { selectivity: logistic(30, 40), eras: [{ from: 5, selectivity: logistic(300, 400) }] },
      },
    },
    'trawl.eras.0.selectivity lies beyond',
  ],
])('names the curve of %j', (slip, notice) => {
  expect(noticesOf({ ...STOCK, ...slip })).toEqual([expect.stringContaining(notice)]);
});

test.each([STOCK, { preset: 'bigeye' }])("names a survey's: %#", (model) => {
  const selectivity = { type: 'dome', peakLength: 600, leftSd: 150, rightSd: 150 };
  expect(noticesOf(model, { indices: { survey: { selectivity } } })).toEqual([
    expect.stringContaining('observation.indices.survey.selectivity lies beyond'),
  ]);
});

test.each([STOCK, ...PRESETS.map(({ name }) => ({ preset: name }))])(
  'is silent on a sound stock: %#',
  (model) => {
    expect(noticesOf(model)).toEqual([]);
  },
);
