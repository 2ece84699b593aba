import { range, sum } from 'd3-array';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fixedCurve } from '../../../src/estimators/catchem/curve.js';
import {
  recordFishing,
  recordPopulation,
  recordPresent,
  recordRates,
} from '../../../src/estimators/catchem/dynamics.js';
import {
  recordAgeLikelihood,
  recordCatchLikelihood,
  recordSelected,
} from '../../../src/estimators/catchem/likelihood.js';
import { spansOf } from '../../../src/estimators/catchem/spans.js';
import { recordTies } from '../../../src/estimators/catchem/ties.js';
import { slice } from '../../../src/numerics/tape-arrays.js';
import { Tape } from '../../../src/numerics/tape.js';
import { expectGradientsMatch } from '../../support/gradient-check.js';
import { between, expectRelative } from '../../support/helpers.js';

const values = (length, low = 0.1, high = 1.5) =>
  fc.array(between(low, high), { minLength: length, maxLength: length });
const CURVES = [fixedCurve('young', [1, 0.5, 0]), fixedCurve('old', [0, 0.5, 1])];

/** Two years of three ages, with a fleet for each curve number. */
function twoYears(cohorts, efforts, fleets, mortality, plusGroup = true) {
  const tape = new Tape(0);
  const selectivity = tape.constant(CURVES.flatMap(({ base }) => base));
  const views = [0, 1].flatMap((year) => fleets.map((curve) => ({ year, curve })));
  const spans = spansOf(views, CURVES);
  const fishing = recordFishing(tape, tape.constant([...efforts, ...efforts]), selectivity, spans, 6);
  const rates = tape.constant([mortality, mortality, mortality]);
  const stock = recordPopulation(tape, tape.constant(cohorts), fishing, rates, plusGroup);
  const selected = recordSelected(tape, stock.meanNumbers, selectivity, spans);
  tape.forward(new Float64Array(0));
  return { ...stock, catches: efforts.map((f, fleet) => f * selected.value[fleet]) };
}

describe('the population', () => {
  it('gives the worked example', () => {
    const { totalMortality, numbers, meanNumbers, catches } = twoYears(
      [400, 600, 1000, 1],
      [0.3, 0.2],
      [0, 1],
      0.14,
    );
    [0.44, 0.39, 0.34].forEach((z, age) => expectRelative(totalMortality.value[age], z, 1e-12));
    expectRelative(0.3 * meanNumbers.value[0], 242.70244, 1e-7);
    expectRelative(catches[0], 242.70244 + 74.525337, 1e-7);
    expectRelative(catches[1], 49.683558 + 67.818748, 1e-7);
    expectRelative(numbers.value[4], 644.03642, 1e-7);
    expectRelative(numbers.value[5], 690.94225, 1e-7);
  });

  it('loses the oldest fish without a plus group', () => {
    const { numbers } = twoYears([400, 600, 1000, 1], [0.3, 0.2], [0, 1], 0.14, false);
    expectRelative(numbers.value[5], 600 * Math.exp(-0.39), 1e-12);
  });

  it('accounts for every fish, and is unchanged when a fleet is split in halves', () => {
    fc.assert(
      fc.property(values(4, 1, 1e6), values(3), (cohorts, [f, g, m]) => {
        const { numbers, meanNumbers, catches } = twoYears(cohorts, [f, g], [0, 1], m);
        const fates = sum(numbers.value.slice(4)) + sum(catches) + m * sum(meanNumbers.value.slice(0, 3));
        expectRelative(fates, sum(cohorts.slice(0, 3)), 1e-12);
        const split = twoYears(cohorts, [f / 2, f / 2, g], [0, 0, 1], m);
        numbers.value.forEach((fish, cell) => expectRelative(split.numbers.value[cell], fish, 1e-12));
      }),
    );
  });
});

describe('the likelihood', () => {
  it("is zero at the sample's own shares, and rises away from them", () => {
    const misfit = (shares) => {
      const tape = new Tape(0);
      const spans = spansOf([{ year: 0, curve: 0, weights: [40, 100, 60] }], [fixedCurve('all', [1, 1, 1])]);
      const term = recordAgeLikelihood(tape, tape.constant(shares), tape.constant([1, 1, 1]), spans);
      tape.forward(new Float64Array(0));
      return term.value[0];
    };
    expect(misfit([2, 5, 3])).toBeCloseTo(0, 12);
    expect(misfit([0.98, 0.01, 0.01])).toBeCloseTo(737.6 - 205.9, 0);
  });

  it('has the log term only where the variance follows the expected catch', () => {
    const tape = new Tape(0);
    const terms = [undefined, 4].map((dispersion) =>
      recordCatchLikelihood(tape, tape.constant(90), Float64Array.of(100), Float64Array.of(400), dispersion),
    );
    tape.forward(new Float64Array(0));
    expectRelative(terms[0].value[0], 100 / 800, 1e-12);
    expectRelative(terms[1].value[0], 100 / 720 + Math.log(360) / 2, 1e-12);
  });
});

describe('the adjoint', () => {
  const part = (tape, from, length) => slice(tape.parameters, from, length);
  const spans = spansOf(
    [
      { year: 0, curve: 0, weights: [3, 0, 0] },
      { year: 1, curve: 1, weights: [0, 2, 5] },
      { year: 1, curve: 0, weights: [1, 4, 0] },
    ],
    CURVES,
  );
  const population = (tape, plusGroup) =>
    recordPopulation(tape, part(tape, 0, 5), part(tape, 5, 9), part(tape, 14, 3), plusGroup);
  const catchTerm = (dispersion) => (tape) =>
    recordCatchLikelihood(
      tape,
      tape.parameters,
      Float64Array.of(1, 0.5),
      Float64Array.of(0.2, 0.3),
      dispersion,
    );
  const ties = [
    { parameter: 0, neighbours: [1, 2], offset: 0.3, sd: 0.5 },
    { parameter: 1, neighbours: range(3), offset: 0, sd: 2 },
  ];

  it.each([
    [
      'rates',
      2,
      (tape) => recordRates(tape, { slots: Int32Array.of(1, -1, 0, 1), bases: Float64Array.of(1, 2, 3, 4) }),
    ],
    ['fishing', 9, (tape) => recordFishing(tape, part(tape, 0, 3), part(tape, 3, 6), spans, 6)],
    ['a population with a plus group', 17, (tape) => Object.values(population(tape, true))],
    ['a population without one', 17, (tape) => Object.values(population(tape, false))],
    [
      'numbers within a year',
      17,
      (tape) => recordPresent(tape, population(tape, true), 0.3, Int32Array.of(1, 5, 8)),
    ],
    ['selected totals', 12, (tape) => recordSelected(tape, part(tape, 0, 6), part(tape, 6, 6), spans)],
    ['the age term', 12, (tape) => recordAgeLikelihood(tape, part(tape, 0, 6), part(tape, 6, 6), spans)],
    ['the catch term with known variances', 2, catchTerm(undefined)],
    ['the catch term with expected variances', 2, catchTerm(0.4)],
    ['ties', 3, (tape) => recordTies(tape, ties)],
  ])('of %s matches differences', (_, size, record) => {
    fc.assert(
      fc.property(values(size), (at) => expectGradientsMatch(record, at)),
      { numRuns: 10 },
    );
  });
});
