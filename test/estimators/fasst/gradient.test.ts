import fc from 'fast-check';
import { expect, test } from 'vitest';
import { modelOf } from '../../../src/estimators/fasst/model.js';
import { outputsOf } from '../../../src/estimators/fasst/outputs.js';
import { startFromData } from '../../../src/estimators/fasst/start.js';
import { normalSequence, randomStreams } from '../../../src/numerics/random-streams.js';
import { sum } from '../../../src/numerics/tape-arrays.js';
import { dot, total } from '../../../src/numerics/vectors.js';
import { override } from '../../../src/settings/override.js';
import { expectRelative } from '../../support/helpers.js';
import { miniature, ORNATE } from './support.js';

const estimate = 'estimate';
const walk = { sd: 0.1, step: 30 };
const tags = { initialSurvival: estimate, shedding: estimate, reporting: estimate };
const EVERYTHING = {
  spinUpYears: 3,
  growth: {
    anabolicExponent: estimate,
    catabolicExponent: estimate,
    dispersion: { perGrowth: estimate, constant: estimate },
  },
  maturity: { shareOfLinf: { prior: { centre: 0.5, sd: 0.2 } } },
  naturalMortality: { type: 'table', lengths: [20, 70], values: [estimate, estimate] },
  naturalMortalityWalk: walk,
  naturalMortalityPrior: { centre: 1.5, sd: 0.5 },
  recruitment: { steepness: estimate, sd: 0.3, autocorrelation: 0.4, monthlySd: 0.2 },
  movement: { strait: { seasonal: { peakMonth: estimate, offset: estimate }, lengthExponent: estimate } },
  fleets: {
    hook: {
      availability: { amplitude: estimate, peakMonth: estimate },
      eras: [{ from: 2003, selectivity: { type: 'knife-edge', length: estimate } }],
      selectivityWalk: { ...walk, blockYears: 2 },
      powerWalk: { sd: 0.1 },
      effortDeviations: { sd: 0.05 },
    },
    net: { selectivity: { type: 'dome', final: estimate }, environment: { effect: estimate } },
  },
  initialEffort: { start: 0.5 },
  tags: { upper: tags, lower: { fleetReporting: { net: { start: 0.5 } } } },
  weights: { catch: 0.01, lengths: 0.5, recruitment: 2 },
  earlyF: { centre: 0.5, sd: 1 },
  otoliths: { likelihood: 'gaussian' },
  startOffset: 0.05,
};

const small = { releases: 300 };
const { data, assumed } = miniature(ORNATE, {
  tags: { upper: small, lower: small },
  otoliths: { hook: { sampleSize: 20, byZone: true, months: [2], years: [2001, 2001] } },
});

const VARIANTS = {
  'the usual scheme': {},
  'minmod, Euler and Strang, with ages given length': {
    scheme: { limiter: 'minmod', stepping: 'euler', splitting: 'strang' },
    otoliths: { likelihood: 'age-given-length', maxAge: 1 },
  },
  'upwinding, with the zones merged': { scheme: { limiter: 'upwind' }, merge: { both: ['north', 'south'] } },
};

test.each(Object.keys(VARIANTS))(
  'slopes match finite differences for every parameter group under %s',
  (variant) => {
    const model = modelOf(data, assumed(override(EVERYTHING, VARIANTS[variant])));
    const { tape, parameters, components } = model;
    const { start } = startFromData(model);
    // A group is one named parameter, or all the deviations of one kind.
    const groupOf = parameters.list.map(
      ({ name }) => name.replace(/^ln /, '').split(' ')[0] + (/ \d{6}$/.test(name) ? ' monthly' : ''),
    );
    const groups = [...new Set(groupOf)];
    expect(groups.length).toBeGreaterThan(30);
    const { series } = outputsOf(model);
    const reported = [series.f, series.ssb_ssb0].map((output) => sum(tape, output));
    const outputs = [model.objective, ...reported];
    fc.assert(
      fc.property(fc.noShrink(fc.integer()), (seed) => {
        // The early and the final objective, by turns.
        model.isEarly.value[0] = 1 - model.isEarly.value[0];
        const normal = normalSequence(randomStreams(seed, 1)('point'));
        const point = start.map((value, index) => value + 0.03 * normal(index));
        tape.forward(point);
        expectRelative(
          total(Float64Array.from(components, ({ value }) => value[0])),
          model.objective.value[0],
          1e-14,
        );
        expect(components.map(({ value }) => value[0])).not.toContain(0);
        const gradients = outputs.map((output) => {
          const gradient = new Float64Array(point.length);
          tape.backward(output, 0, gradient);
          return gradient;
        });
        for (const group of groups) {
          const direction = point.map((_, index) =>
            groupOf[index] === group ? 1 + normal(1000 + index) ** 2 : 0,
          );
          const [ahead, behind] = [1e-7, -1e-7].map((step) => {
            tape.forward(point.map((value, index) => value + step * direction[index]));
            return outputs.map(({ value }) => value[0]);
          });
          outputs.forEach((_, which) => {
            const slope = (ahead[which] - behind[which]) / 2e-7;
            const allowed = 1e-5 * Math.abs(slope) + 1e-7 * Math.abs(ahead[which]);
            expect(
              Math.abs(dot(gradients[which], direction) - slope),
              `${group}, output ${which}`,
            ).toBeLessThan(allowed);
          });
        }
      }),
      { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 50) },
    );
  },
);
