import fc from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { Curvature } from '../../../src/estimators/catchem/curvature.js';
import { fitModel } from '../../../src/estimators/catchem/fit-model.js';
import { fitStock } from '../../../src/estimators/catchem/fitted-stock.js';
import { Combination } from '../../../src/numerics/combination.js';
import { Front } from '../../../src/numerics/front.js';
import { hessian } from '../../../src/numerics/hessian.js';
import { dot, unitVector } from '../../../src/numerics/vectors.js';
import { between, expectRelative } from '../../support/helpers.js';
import {
  edited,
  fitTo,
  parsed,
  SELECTIVITY,
  SETTINGS,
  smallStock,
  withFleet,
  withIndex,
  without,
  MASS,
} from './support.js';

const covarianceOf = ({ objective }, point) =>
  inverse(Matrix.from1DArray(point.length, point.length, hessian(objective, point)));

function expectCovariance(entryAt, expected) {
  let worst = 0;
  for (let i = 0; i < expected.rows; i++) {
    for (let j = 0; j <= i; j++) {
      const scale = Math.sqrt(expected.get(i, i) * expected.get(j, j));
      worst = Math.max(worst, Math.abs(entryAt(i, j) - expected.get(i, j)) / scale);
    }
  }
  expect(worst).toBeLessThan(1e-4);
}

describe('a front', () => {
  it('inverts a sum of squares, with one variable substituted and one held', () => {
    const row = fc.array(between(-2, 2), { minLength: 5, maxLength: 5 });
    fc.assert(
      fc.property(fc.array(row, { minLength: 1, maxLength: 6 }), row, (squares, link) => {
        const front = new Front(5);
        const combined = (terms) => terms.reduce((all, [i, value]) => all.plus(i, value), new Combination(9));
        // Variable 0 comes twice, in halves.
        for (const [first, ...rest] of squares)
          front.addSquare(
            2,
            combined([[0, first / 2], ...rest.map((value, i) => [i + 1, value]), [0, first / 2]]),
          );
        front.substitute(4, combined([...link.slice(0, 4).entries()]));
        for (const variable of [1, 3, 0, 2]) front.eliminate(variable, variable === 3 ? Infinity : 0.5);

        const design = new Matrix(
          squares.map((square) => [0, 1, 2].map((i) => square[i] + square[4] * link[i])),
        );
        const expected = inverse(design.transpose().mmul(design).mul(2).add(Matrix.eye(3).mul(0.5)));
        const solved = [0, 1, 2].map((i) => unitVector(4, i));
        for (const column of solved) front.elimination.solve(column);
        expectCovariance((i, j) => solved[i][j], expected);
        expect(solved[0][3]).toBeCloseTo(0, 14);
        const loadings = [0, 1, 2].map((i) => front.elimination.loadings([[i, 1]]));
        expectCovariance((i, j) => dot(loadings[i], loadings[j]), expected);
      }),
    );
  });
});

describe('the analytic Hessian', () => {
  const { data } = smallStock({ replicate: 1 });
  const gappy = without(
    edited(data, 'catch', (row) => (row.year === 2005 ? { ...row, catch: null } : row)),
    'ages',
    ({ year }) => year === 2000 || year === 2015,
  );
  it.each([
    ['the usual model', data, {}],
    ['no plus group', smallStock({ replicate: 1, plusGroup: false }).data, { plusGroup: false }],
    [
      'masses and a fitted M',
      smallStock({ replicate: 1, inMass: true }).data,
      { mass: MASS, naturalMortality: 'estimate' },
    ],
    ['variances that follow the expected catch', data, { catchVariance: 'expected', dispersion: 100 }],
    ['missing catches and unsampled cohorts', gappy, {}],
    [
      'tied ages, a fitted survey and a recruitment penalty',
      data,
      {
        ...withFleet('line', { ...SETTINGS.fleets.line, referenceAge: 3, flatFrom: 4 }),
        ...withIndex('survey', { selectivity: 'estimate', timing: 0.25 }),
        recruitmentSd: 0.5,
      },
    ],
  ])('matches differences of the gradient with %s', (_, dataSet, changes) => {
    const { model, result, verdict } = fitModel(dataSet, parsed(changes), {}, []);
    expect(verdict.status).toBe('converged');
    // Off the optimum, terms that vanish with the gradient count too.
    const point = result.point.map((value, i) => value + 0.002 * Math.sin(i));
    model.objective.valueAndGradient(point, point.slice());
    const curvature = new Curvature(model);
    curvature.factor(true, new Float64Array(point.length));
    const loadings = [...point.keys()].map((i) => curvature.front.elimination.loadings([[i, 1]]));
    expectCovariance((i, j) => dot(loadings[i], loadings[j]), covarianceOf(model, point));
  });
});

describe('a fitted stock', () => {
  it('has the true state on exact data, and follows its parameters', () => {
    const { data, truth } = smallStock();
    const { estimates, names, stateAt } = fitStock(data, parsed());
    const state = stateAt(estimates);
    truth.numbers[9].forEach((fish, age) => expectRelative(state.numbers[9][age], fish, 1e-5));
    truth.fishing[9].forEach((rate, age) => expectRelative(state.fishing[9][age], rate, 1e-5));
    SELECTIVITY.line(2009).forEach((value, age) =>
      expectRelative(state.fleets[0].selectivity[9][age], value, 1e-5),
    );
    const slot = names.indexOf('ln recruits 2003');
    const doubled = stateAt(estimates.with(slot, estimates[slot] + Math.LN2));
    expectRelative(doubled.numbers[5][2], 2 * state.numbers[5][2], 1e-12);
  });

  it('has a covariance factor that gives the reported errors', () => {
    const { data } = smallStock({ replicate: 2 });
    const { estimates, covarianceFactor, stateAt } = fitStock(data, parsed());
    const read = (point) => {
      const { numbers, fishing } = stateAt(point);
      return [dot(numbers[15], Float64Array.from(MASS)) / 1000, Math.max(...fishing[15])];
    };
    const moves = [...covarianceFactor[0].keys()].map((k) =>
      read(estimates.map((value, i) => value + 1e-5 * covarianceFactor[i][k])),
    );
    const { series } = fitTo(data, { mass: MASS });
    [series.total_biomass[15], series.f[15]].forEach(({ estimate, se }, i) =>
      expectRelative(Math.hypot(...moves.map((moved) => (moved[i] - estimate) / 1e-5)), se, 1e-4),
    );
  });
});
