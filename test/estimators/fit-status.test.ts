import { expect, test } from 'vitest';
import { assess } from '../../src/estimators/assess.js';
import { judgeFit } from '../../src/estimators/fit-status.js';
import { cholesky } from '../../src/numerics/cholesky.js';

function judge({ at = 0, slope = 0, value = 1, curvature = 1, catchPenalty }) {
  return judgeFit({
    result: {
      point: Float64Array.of(at),
      gradient: Float64Array.of(slope),
      value,
      maxGradient: slope,
      iterations: 1,
    },
    bounds: { lower: [-1], upper: [1] },
    describeBound: (parameter, side) => `${parameter} ${side}`,
    catchPenalty,
    hessian: curvature === null ? undefined : { factor: cholesky(Float64Array.of(curvature), 1) },
  });
}

test.each([
  [{ value: NaN, catchPenalty: 'too much' }, 'error', /finite/],
  [{ catchPenalty: 'too much', at: 1, slope: 1, curvature: -1 }, 'catch-penalty', /too much/],
  [{ at: -1, slope: 1, curvature: -1 }, 'on-bound', /0 lower/],
  [{ slope: 0.01, curvature: -1 }, 'large-gradient', /0.010.*fewer parameters/],
  [{ slope: 0.01, curvature: 1000 }, 'large-gradient', /0.010/],
  [{ curvature: -1 }, 'hessian-not-positive-definite', /flat/],
  [{ curvature: 1e-9 }, 'hessian-not-positive-definite', /flat/],
])('%j is %s', (evidence, status, message) => {
  expect(judge(evidence)).toEqual({ status, message: expect.stringMatching(message) });
});

test('a small gradient inside the box is converged, with or without a Hessian', () => {
  expect(judge({ slope: 1e-4 })).toEqual({ status: 'converged' });
  expect(judge({ curvature: null })).toEqual({ status: 'converged' });
});

test('a number that is not finite turns an assessment into an error', () => {
  const series = { biomass: [{ year: 2000, estimate: 1, se: Infinity }] };
  const fit = () => ({
    status: 'converged',
    objective: 1,
    maxGradient: 0,
    quantities: {},
    series,
  });
  const checked = assess({ fit }, {}, {}, {});
  expect(checked.status).toBe('error');
  expect(checked.series).toEqual({});
});

test('a slope that rounding leaves at a very sharp minimum is converged', () => {
  expect(judge({ slope: 0.01, curvature: 1e14 })).toEqual({ status: 'converged' });
});
