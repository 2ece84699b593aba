import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { minimiseByLbfgs } from '../../src/numerics/lbfgs.js';
import { minimiseByNewton } from '../../src/numerics/newton.js';
import { box, objectiveOf, positiveDefinite, quadratic, rosenbrock, vectors } from './test-functions.js';

const expectPoint = ({ point }, expected) =>
  expected.forEach((value, i) => expect(point[i]).toBeCloseTo(value, 4));

describe.each([
  ['Newton', minimiseByNewton],
  ['L-BFGS', minimiseByLbfgs],
])('%s', (_, minimise) => {
  test('follows a curved valley from any start', () => {
    fc.assert(fc.property(vectors(2), (start) => expectPoint(minimise(rosenbrock(), start, box(2)), [1, 1])));
  });

  test('stops exactly on a bound that cuts the valley, from a start outside the box', () => {
    const result = minimise(rosenbrock(), [-3, 1], { lower: [-2, -2], upper: [0.5, 2] });
    expect(result.point[0]).toBe(0.5);
    expectPoint(result, [0.5, 0.25]);
    expect(result.maxGradient).toBeLessThan(1e-6);
  });

  test('meets the optimality conditions of any quadratic in a box', () => {
    fc.assert(
      fc.property(positiveDefinite(5), vectors(5), vectors(5), (matrix, centre, start) => {
        const objective = quadratic(matrix, centre);
        const { point } = minimise(objective, start, box(5, -1, 1));
        const gradient = new Float64Array(5);
        objective.valueAndGradient(point, gradient);
        point.forEach((value, i) => {
          expect(Math.abs(value)).toBeLessThanOrEqual(1);
          if (value > -1) expect(gradient[i]).toBeLessThan(1e-5);
          if (value < 1) expect(gradient[i]).toBeGreaterThan(-1e-5);
        });
      }),
    );
  });

  test('leaves a saddle', () => {
    const wells = objectiveOf(([x, y]) => [(x * x - 1) ** 2 + y * y, [4 * x * (x * x - 1), 2 * y]]);
    expectPoint(minimise(wells, [0.01, 1], box(2)), [1, 0]);
  });

  test('backs away from where the function is undefined', () => {
    const barrier = objectiveOf(([x]) => [10 * x - Math.log(x), [10 - 1 / x]]);
    expectPoint(minimise(barrier, [0.8], box(1)), [0.1]);
  });

  test('follows a fading slope to its bound', () => {
    const fading = objectiveOf(([x]) => [Math.exp(-x), [-Math.exp(-x)]]);
    expect(minimise(fading, [0], box(1, -10, 10)).point[0]).toBe(10);
  });

  test('shows by its gradient that it ran out of iterations', () => {
    const result = minimise(rosenbrock(), [-1.2, 1], box(2), { maxIterations: 2 });
    expect(result.iterations).toBe(2);
    expect(result.maxGradient).toBeGreaterThan(0.1);
  });

  test('returns from a start with no finite value', () => {
    expect(
      minimise(
        objectiveOf(() => [NaN, [NaN]]),
        [0],
        box(1),
      ).value,
    ).toBeNaN();
  });
});

test('Newton follows a valley a million times steeper than its floor', () => {
  expectPoint(minimiseByNewton(rosenbrock(1e6), [-1.2, 1], box(2)), [1, 1]);
});

test('L-BFGS solves 400 coupled parameters, with and without active bounds', () => {
  const start = new Array(400).fill(0.9);
  expectPoint(minimiseByLbfgs(rosenbrock(), start, box(400)), new Array(400).fill(1));
  const bounded = minimiseByLbfgs(rosenbrock(), start, box(400, 0.2, 0.8));
  expect(bounded.maxGradient).toBeLessThan(1e-6);
  expect(bounded.point).toContain(0.2);
});
