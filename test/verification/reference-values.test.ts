// The literals come from separate implementations of the method.
import { describe, expect, it } from 'vitest';
import { builtInSchemes } from '../../src/transport/scheme.js';
import { cohortChecks, ornsteinUhlenbeckError } from '../../src/verification/cohort-checks.js';
import { momentsOf, normalCells } from '../../src/verification/distribution.js';
import { compareCohorts } from '../../src/verification/selective-fishing.js';
import { Solver } from '../../src/verification/solver.js';
import { steadyStateChecks } from '../../src/verification/steady-state-checks.js';
import { gridOf } from '../../src/verification/test-stock.js';
import { tagChecks, twoZoneChecks } from '../../src/verification/total-checks.js';
import { formulaChecks } from '../../src/verification/formula-checks.js';

const solverOf = (name) => new Solver(builtInSchemes().find((scheme) => scheme.name === name));
const [LIE, STRANG] = ['van-leer/heun/lie', 'van-leer/heun/strang'];

/** Each value rounds to its literal. */
function expectDigits(values, literals) {
  const rounded = values.map((value, i) => {
    const decimals = literals[i].split(/[.e]/)[1]?.length ?? 0;
    return literals[i].includes('e') ? value.toExponential(decimals) : value.toFixed(decimals);
  });
  expect(rounded).toEqual(literals);
}

/** For rounded figures from a solver whose details differ a little: its Euler schemes disperse by Heun's method. */
function expectWithinLastDigit(values, literals) {
  literals.forEach((literal, i) => {
    const [, decimals, power = 0] = /\.(\d+)(?:e(.+))?/.exec(literal);
    expect(Math.abs(values[i] - Number(literal)), literal).toBeLessThan(
      1.5 * 10 ** (power - decimals.length),
    );
  });
}

function cohort(scheme, width, step, dispersion = { perGrowth: 0, constant: 1 }) {
  const grid = gridOf(width);
  const start = [normalCells(grid, { mean: 50, variance: 64 })];
  const [numbers] = solverOf(scheme).solve({ grid, step, months: 24, start, dispersion }).numbers;
  const exact = normalCells(grid, { mean: 95.348551, variance: 65.368661 });
  const error = numbers.reduce((sum, value, cell) => sum + Math.abs(value - exact[cell]), 0);
  return { ...momentsOf(grid, numbers), error };
}

describe('Ornstein-Uhlenbeck', () => {
  it.each([
    ['upwind/euler/lie', ['2.5e-1', '1.4e-1', '7.5e-2', '3.9e-2', '2.0e-2']],
    ['van-leer/euler/lie', ['1.4e-1', '7.5e-2', '3.7e-2', '1.8e-2', '9.0e-3']],
    [LIE, ['3.2e-2', '8.2e-3', '2.2e-3', '6.6e-4', '2.6e-4']],
    [STRANG, ['3.1e-2', '7.6e-3', '1.9e-3', '4.8e-4', '1.2e-4']],
  ])('L1 errors of %s', (scheme, literals) => {
    expectWithinLastDigit(
      [2, 1, 0.5, 0.25, 0.125].map((width) => ornsteinUhlenbeckError(solverOf(scheme), width)),
      literals,
    );
  });

  it.each([
    ['van-leer/euler/lie', ['1.3587e-1', '7.3874e-2', '3.6678e-2', '1.8150e-2']],
    [STRANG, ['3.0453e-2', '7.6305e-3', '1.9029e-3', '4.7497e-4']],
  ])('L1 errors of %s, against exactly that scheme in NumPy', (scheme, literals) => {
    expectDigits(
      [2, 1, 0.5, 0.25].map((width) => ornsteinUhlenbeckError(solverOf(scheme), width)),
      literals,
    );
  });

  it('with monthly steps', () => {
    expectDigits(
      [2, 1].map((width) => cohort(LIE, width, 1).error),
      ['3.2e-2', '9.1e-3'],
    );
  });

  it("Lie splitting's excess variance is first order in the step", () => {
    const excess = [8, 4, 2, 1].map((step) => cohort(LIE, 0.25, step).variance + 0.25 ** 2 / 12 - 65.368661);
    expectWithinLastDigit(excess, ['4.28', '2.11', '1.05', '0.53']);
    expectDigits(excess, ['4.2866', '2.1103', '1.0528', '0.5318']);
  });
});

it('exact moments of the cohorts', () => {
  const exact = cohortChecks(solverOf(STRANG))
    .filter(({ quantity }) => quantity !== 'L1')
    .map((check) => check.exact);
  expectDigits(exact, ['95.348551', '65.368661', '95.1974', '79.922', '79.887', '112.000']);
});

it('D = u gamma + v on cells of 0.5 cm', () => {
  const { mean, variance } = cohort(STRANG, 0.5, 0.25, { perGrowth: 0.5, constant: 0.5 });
  expectDigits([mean, variance + 0.5 ** 2 / 12], ['95.1972', '79.997']);
});

it('steady state with monthly steps', () => {
  const [total, split, mean] = steadyStateChecks(solverOf(LIE), 2);
  expectDigits(
    [total.exact, split.exact, split.value, mean.exact, mean.value],
    ['22.222222', '21.725972', '21.725972', '50.000000', '50.03'],
  );
});

it.each(['value', 'exact'])('zones, tags, seasons and the mixture: %s', (side) => {
  const checks = [
    ...twoZoneChecks(solverOf(LIE)),
    ...tagChecks(solverOf(LIE)),
    ...formulaChecks().slice(0, 5),
  ];
  // Tags: 1000 x 0.8 x 0.4 x (1 - 0.5488116).
  expectDigits(
    checks.map((check) => check[side]),
    [
      '243.41585',
      '305.39579',
      '144.380',
      '0.31830989',
      '0.60899778',
      '-0.65880882',
      '-0.17093754',
      '5.4465896',
    ],
  );
});

it.each([
  [0, ['0.33960', '0.33960', '100.93', '100.93']],
  [0.25, ['0.0221', '0.0147', '95.6', '100.93']],
])('a cohort beside a fixed Gaussian size at age, with F = %d above 80 cm', (fishing, literals) => {
  const { fasst, gaussian } = compareCohorts(fishing, 36);
  expectDigits([fasst.survival, gaussian.survival, fasst.meanLength, gaussian.meanLength], literals);
});
