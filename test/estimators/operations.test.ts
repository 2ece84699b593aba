import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { indexLikelihood } from '../../src/estimators/index-likelihood.js';
import { ratePerCmax, recordPeakDepletion } from '../../src/estimators/pella-tomlinson/curve.js';
import { recordDynamics } from '../../src/estimators/pella-tomlinson/dynamics.js';
import { slice } from '../../src/numerics/tape-arrays.js';
import { Tape } from '../../src/numerics/tape.js';
import { expectGradientsMatch } from '../support/gradient-check.js';
import { between, expectRelative } from '../support/helpers.js';
import { HIGH, LOW, project, TWO_WAY } from './production-data.js';

const TIMINGS = ['mid-catch', 'year-start', 'year-mean'];
const shapes = fc.oneof(between(0.3, 4), fc.constantFrom(1, 2, 1 + 1e-9, 1 - 5e-5, 1.001));

function dynamicsOn(tape, catches, timing) {
  const [capacity, rate, shape, initialDepletion] = [0, 1, 2, 3].map((i) => slice(tape.parameters, i, 1));
  return recordDynamics(tape, { capacity, rate, shape, initialDepletion }, catches, timing);
}

function run(catches, { shape, cmax, initialDepletion = 1, indexTiming = 'mid-catch' }) {
  const tape = new Tape(4);
  const dynamics = dynamicsOn(tape, catches, indexTiming);
  tape.forward(Float64Array.of(1000, cmax * ratePerCmax(shape), shape, initialDepletion));
  return dynamics;
}

describe('the production recursion', () => {
  test.each([
    [HIGH, [1000, 930.247, 844.0493, 741.65611], 0.68852317],
    [LOW, [1000, 914.54787, 795.28435, 639.85259], 0.84414364],
  ])('gives the worked biomasses and slope at K for %j', (curve, biomasses, slope) => {
    const { depletion } = run([100, 150, 200, 0], curve);
    biomasses.forEach((biomass, year) => expectRelative(1000 * depletion.value[year], biomass, 1e-8));
    expectRelative(1 - curve.cmax * ratePerCmax(curve.shape), slope, 1e-8);
  });

  test.each(TIMINGS)('follows the plain equations under %s', (indexTiming) => {
    const catches = TWO_WAY.map((mass) => mass / 5);
    fc.assert(
      fc.property(shapes, between(0.05, 0.2), between(0.5, 1.2), (shape, cmax, initialDepletion) => {
        const truth = { shape, cmax, initialDepletion, indexTiming };
        const { depletion, seen } = run(catches, truth);
        project(catches, truth).forEach((expected, year) => {
          expectRelative(1000 * depletion.value[year], expected.biomass, 1e-10);
          expectRelative(1000 * seen.value[year], expected.seen, 1e-10);
        });
      }),
    );
  });

  test('stays at K unfished, settles below MSY and collapses above it', () => {
    fc.assert(
      fc.property(shapes, between(0.05, 0.2), (shape, cmax) => {
        const constant = (share) => run(new Array(600).fill(1000 * cmax * share), { shape, cmax });
        expect(new Set(constant(0).depletion.value)).toEqual(new Set([1]));
        expect(constant(0.95).penalty.value[0]).toBe(0);
        expect(constant(1.05).penalty.value[0]).toBeGreaterThan(0);
      }),
    );
    // Schaefer's upper root of 4 cmax x (1 - x) = 0.75 cmax.
    expectRelative(run(new Array(200).fill(75), { shape: 2, cmax: 0.1 }).left[199], 0.75, 1e-9);
  });

  test('floors and penalises a catch that cannot be taken', () => {
    const { penalty, seen } = run([1100], LOW);
    expectRelative(penalty.value[0], 1e4 * 0.101 ** 2, 1e-12);
    expectRelative(seen.value[0], (1 + 0.001 / 102) / 2, 1e-12);
  });

  test.each(TIMINGS)('has an exact adjoint under %s, in a collapse too', (timing) => {
    const catches = fc.array(between(0, 0.4), { minLength: 6, maxLength: 6 });
    fc.assert(
      fc.property(
        catches,
        between(0.7, 3),
        between(0.05, 1),
        shapes,
        between(0.3, 1.2),
        (masses, ...point) => {
          const record = (tape) => {
            const { depletion, seen, penalty } = dynamicsOn(tape, masses, timing);
            return [depletion, seen, penalty];
          };
          expectGradientsMatch(record, point, { step: 1e-7 });
        },
      ),
    );
  });
});

test('the peak depletion has an exact adjoint through the Fox shape', () => {
  fc.assert(
    fc.property(shapes, (shape) =>
      expectGradientsMatch((tape) => recordPeakDepletion(tape, tape.parameters), [shape]),
    ),
  );
});

describe('the index likelihood', () => {
  const observations = { values: [1, Math.exp(2), Math.exp(4)], elements: [0, 2, 3] };

  function evaluate(sds, logAbundance = [0, 9, 0, 0]) {
    const tape = new Tape(4);
    const likelihood = indexLikelihood(tape, tape.parameters, { ...observations, sds });
    tape.forward(Float64Array.from(logAbundance));
    return [likelihood.logCatchability, likelihood.sigma, likelihood.objective].map(({ value }) => value[0]);
  }

  test.each([
    ['profiles q and sigma', undefined, undefined, [2, Math.sqrt(8 / 3), 1.5 * Math.log(8 / 3) + 1.5]],
    ['weights q by known sds', [1, 1, 0.5], undefined, [3, 1, (9 + 1 + 4) / 2]],
    ['floors sigma at a perfect fit', undefined, [0, 9, 2, 4], [0, 1e-4, 3 * Math.log(1e-4)]],
  ])('%s', (_, sds, logAbundance, expected) => {
    evaluate(sds, logAbundance).forEach((value, i) => expect(value).toBeCloseTo(expected[i], 10));
  });

  test.each([[undefined], [[0.1, 0.3, 0.2]]])('has an exact adjoint with sds %j', (sds) => {
    const record = (tape) => {
      const { objective, logCatchability, sigma } = indexLikelihood(tape, tape.parameters, {
        ...observations,
        sds,
      });
      return [objective, logCatchability, sigma];
    };
    const points = fc.array(between(-1, 1), { minLength: 4, maxLength: 4 });
    fc.assert(fc.property(points, (point) => expectGradientsMatch(record, point)));
    expectGradientsMatch(record, [0, 0, 2 + 1e-5, 4]);
  });
});
