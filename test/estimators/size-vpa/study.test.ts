import { describe, expect, it } from 'vitest';
import { stringify, parse } from 'yaml';
import { sizeVpa } from '../../../src/estimators/size-vpa/index.js';
import { simulateHistory } from '../../../src/harness/replicate.js';
import { randomStreams } from '../../../src/numerics/random-streams.js';
import { trueValue } from '../../../src/operating-models/truth.js';
import { withPreset } from '../../../src/scenarios/cells.js';
import { designOf } from '../../../src/scenarios/design.js';
import { knownBiologyOf } from '../../../src/scenarios/known-biology.js';
import { parseSettings } from '../../../src/settings/parse-settings.js';
import { expectRelative } from '../../support/helpers.js';

const AGED = {
  ages: [1, 20],
  naturalMortality: 0.14,
  growth: { linf: 314.9, k: 0.089, t0: -1.13, cv: 0.06 },
  mass: { a: 1.77054e-5, b: 3.001252 },
  maturity: { type: 'knife-edge', age: 9 },
  recruitment: { r0: 4e5, steepness: 0.8, sd: 0.4 },
  fleets: {
    seine: { selectivity: { type: 'dome', peakAge: 3, leftSd: 1.2, rightSd: 2 }, share: 0.4 },
    longline: { selectivity: { type: 'logistic', a50: 6, a95: 9 }, share: 0.6 },
  },
  history: { years: 30, fishing: 'two-way' },
};

/** Surveys of three sizes without error, and very large samples of each fleet. */
function goodData(fleets, [small, medium, large]) {
  const survey = (selectivity) => ({ selectivity, unit: 'numbers', cv: 0, reportedCv: 0.03 });
  return {
    indices: {
      small: survey({ type: 'dome', peakLength: small, leftSd: 10, rightSd: 10 }),
      medium: survey({ type: 'dome', peakLength: medium, leftSd: 20, rightSd: 20 }),
      large: survey({ type: 'logistic', l50: large, l95: large + 20 }),
    },
    lengths: Object.fromEntries(fleets.map((fleet) => [fleet, { sampleSize: 1e7 }])),
  };
}
const agedData = goodData(['seine', 'longline'], [55, 120, 200]);

function studyOf(operatingModel, observation, written = {}) {
  const design = designOf(withPreset({ operatingModel, observation, estimators: { 'size-vpa': written } }));
  const settings = sizeVpa.assume(
    design.estimators[0].settings,
    knownBiologyOf(design.stock, design.resolved.observation),
  );
  return { design, settings };
}

describe.each([
  ['a yearly age-structured stock', AGED, agedData],
  ['a monthly one', { ...AGED, timeStep: 'month' }, agedData],
  [
    'FASST',
    { preset: 'bigeye' },
    {
      ...goodData(['longline', 'purse-seine', 'baitboat'], [45, 85, 125]),
      lengthClasses: { from: 20, to: 210, width: 10 },
    },
  ],
])('on %s', (_, operatingModel, observation) => {
  it('is within a few percent of the truth, on settings that can be written and read back', () => {
    const { design, settings } = studyOf(operatingModel, observation);
    expect(parseSettings(sizeVpa.settings, parse(stringify(settings)))).toEqual(settings);
    const { data, truth } = simulateHistory(design, randomStreams(1, 1));
    const fit = sizeVpa.fit(data, settings, { standardErrors: false, residuals: false });
    expect(fit.status, fit.message).toBe('converged');
    for (const name of ['msy', 'fmsy', 'ssbmsy', 'ssb0'])
      expectRelative(fit.quantities[name].estimate, trueValue(truth, name, null), 0.06);
    for (const name of ['numbers', 'total_biomass', 'ssb', 'f', 'ssb_ssbmsy', 'f_fmsy']) {
      for (const { year, estimate } of [fit.series[name][15], fit.series[name].at(-1)])
        expectRelative(estimate, trueValue(truth, name, year, fit), 0.07);
    }
  });
});

describe('assumptions', () => {
  it('keep what is written and fill the rest', () => {
    const { settings } = studyOf(AGED, agedData, {
      ages: [2, 12],
      naturalMortality: 0.2,
      growth: { scale: 1.1 },
      indices: { small: { omit: true } },
    });
    expect(settings).toMatchObject({
      naturalMortality: 0.2,
      steepness: 0.8,
      growth: { scale: 1.1 },
      fishingBy: 'age',
    });
    expectRelative(settings.growth.lengths[0], 314.9 * (1 - Math.exp(-0.089 * 3.13)), 1e-12);
    expect(settings.growth.lengths[10]).toBeGreaterThan(314.9 * (1 - Math.exp(-0.089 * 16.13)));
    expect(settings.indices.small).toEqual({ omit: true });
    expect(settings.indices.large.selectivity).toHaveLength(11);
  });

  it("break a fleet's index where its selectivity changes", () => {
    const longline = {
      ...AGED.fleets.longline,
      eras: [{ from: 12, selectivity: { type: 'knife-edge', age: 4 } }],
    };
    const { settings } = studyOf(
      { ...AGED, fleets: { longline } },
      { indices: { cpue: {} }, lengths: { longline: {} } },
    );
    expect(settings.indices).toEqual({ cpue: { fleet: 'longline', timing: 'mean', breaks: [12] } });
  });

  it.each([
    [/indices.smal: unknown index/, { indices: { smal: {} } }],
    [/mass: expected 3 values/, { ages: [1, 3], mass: [1, 2] }],
    [
      /every index is omitted/,
      { indices: { small: { omit: true }, medium: { omit: true }, large: { omit: true } } },
    ],
    [/ages: expected a first age from 1/, { ages: [0, 20] }],
  ])('are refused: %s', (message, written) => {
    expect(() => studyOf(AGED, agedData, written)).toThrow(message);
  });
});
