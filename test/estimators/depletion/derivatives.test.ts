import { range } from 'd3-array';
import fc from 'fast-check';
import { Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { fitData } from '../../../src/estimators/depletion/fit-data.js';
import { depletion } from '../../../src/estimators/depletion/index.js';
import { modelFor } from '../../../src/estimators/depletion/model.js';
import { parametersOf } from '../../../src/estimators/depletion/starting-values.js';
import { between, expectRelative } from '../../support/helpers.js';
import { BIOLOGY, keeping, NOISY, simulated, VARIANTS } from './support.js';

const STEP = 1e-6;
const CASES = [
  ...Object.entries(VARIANTS).map(([name, [settings]]) => [name, settings]),
  ['catch-rate', { model: 'catch-rate' }],
  ['catch-rate with a mean index', { model: 'catch-rate', indexTiming: 'mean' }],
];

/** Two indices, a closed month and a partial season. */
function problemFor(settings) {
  const data = keeping(simulated({ ...NOISY, recruits: [1e6, 2e6] }).data, (time) => time < 20);
  data.catch[5].catch = 0;
  data.index.push(
    ...data.index.slice(4, 18).map((row, i) => ({ ...row, index: 'survey', value: 30 / (i + 1) })),
  );
  const prepared = fitData(data, depletion.settings.parse({ ...BIOLOGY, ...settings }), []);
  const start = parametersOf(prepared, { survivorsPerCatch: 0.2, delay: 0.3 }).map((each) => each.start);
  const points = fc
    .array(between(-0.5, 0.5), { minLength: start.length, maxLength: start.length })
    .map((shifts) => Float64Array.from(start, (value, i) => value + shifts[i]));
  return { model: modelFor(prepared), points };
}

/** Central differences of a list of values: a row for each parameter. */
function differences(valuesAt, point) {
  return Array.from(point, (value, i) => {
    const [ahead, behind] = [STEP, -STEP].map((shift) => valuesAt(point.with(i, value + shift)));
    return ahead.map((high, j) => (high - behind[j]) / (2 * STEP));
  });
}

function gradientAt(model, point) {
  const gradient = new Float64Array(point.length);
  model.value(point);
  model.differentiate(gradient);
  return [...gradient];
}

function expectClose(actual, expected) {
  const scale = 1 + Math.max(...expected.map(Math.abs));
  expect(Math.max(...expected.map((value, i) => Math.abs(actual[i] - value))) / scale).toBeLessThan(1e-6);
}

describe.each(CASES)('%s', (_, settings) => {
  const { model, points } = problemFor(settings);

  it('has the slopes of central differences, in the objective and in what is reported', () => {
    const [{ cohort, size }] = model.seasons;
    const { logRecruits, fishing } = cohort.path;
    fc.assert(
      fc.property(points, (point) => {
        const rows = differences((at) => [model.value(at), ...logRecruits.values, ...fishing.values], point);
        expectClose(
          gradientAt(model, point),
          rows.map(([slope]) => slope),
        );
        expectClose(
          [...logRecruits.slopes, ...fishing.slopes],
          range(1, 14).flatMap((output) => range(size).map((i) => rows[i][output])),
        );
      }),
      { numRuns: 15 },
    );
  });

  it('solves with the Hessian of central differences, as a dense solver does', () => {
    fc.assert(
      fc.property(points, (point) => {
        const hessian = new Matrix(differences((at) => gradientAt(model, at), point));
        // Damping by the norm makes any Hessian positive definite.
        const damping = 1.1 * hessian.norm();
        const damped = hessian.add(Matrix.eye(point.length, point.length, damping));
        const solved = Float64Array.from(gradientAt(model, point));
        const expected = solve(damped, Matrix.columnVector([...solved])).to1DArray();
        expect(model.solver.factor(true, damping, [])).toBe(true);
        model.solver.solve(solved);
        expected.forEach((value, i) => expect(solved[i]).toBeCloseTo(value, 8));

        const slopes = point.slice(0, model.seasons[0].size);
        const padded = Matrix.columnVector(Array.from(point, (_, i) => slopes[i] ?? 0));
        expectRelative(model.solver.variance(0, slopes), padded.dot(solve(damped, padded)), 1e-7);
      }),
      { numRuns: 5 },
    );
  });
});
