import { describe, expect, test } from 'vitest';
import { recordAnchoredPath } from '../../src/estimators/pella-tomlinson/anchored-path.js';
import { recordDynamics } from '../../src/estimators/pella-tomlinson/dynamics.js';
import { slice } from '../../src/numerics/tape-arrays.js';
import { Tape } from '../../src/numerics/tape.js';
import { expectGradientsMatch } from '../support/gradient-check.js';
import { expectRelative } from '../support/helpers.js';
import { catchRecords, fit, HIGH, indexRecords, project, simulate, TWO_WAY } from './production-data.js';

// Simulated stocks that stay low for years and then recover.
const BIGEYE = {
  catch: catchRecords([
    64299, 126678, 171252, 202510, 224439, 230464, 252387, 240715, 220299, 198094, 186670, 168464, 147374,
    144625, 125213, 124373, 108511, 115150, 115317, 115887, 117237, 116417, 123541, 137409, 153308, 172219,
    178047, 178029, 169765, 168835, 160173, 150281, 134999, 125311, 122664, 127851, 119692, 117444, 122292,
    124881,
  ]),
  index: indexRecords([
    1.0, 1.268, 1.02, 0.9231, 0.9199, 0.7555, 1.031, 0.5785, 0.6063, 0.4531, 0.2557, 0.2688, 0.2194, 0.164,
    0.1754, 0.152, 0.1122, 0.1397, 0.119, 0.1387, 0.1435, 0.1633, 0.1748, 0.2651, 0.2409, 0.2444, 0.2989,
    0.3088, 0.3518, 0.2821, 0.3026, 0.3222, 0.2447, 0.2781, 0.2938, 0.2606, 0.2621, 0.4412, 0.4125, 0.3561,
  ]),
};
const SWORDFISH = {
  catch: catchRecords([
    1188, 2250, 3106, 3875, 4638, 5474, 6181, 6723, 6993, 7279, 7034, 6249, 4847, 3701, 2784, 2444, 2099,
    1850, 1679, 1494, 1304, 1087, 1012, 973, 993, 997, 985, 893, 740, 538,
  ]),
  index: indexRecords([
    1.0, 0.8125, 0.8021, 0.9197, 0.6453, 0.8904, 1.027, 0.9167, 0.695, 0.6659, 0.402, 0.4337, 0.4269, 0.3349,
    0.2455, 0.1948, 0.1369, 0.1739, 0.2117, 0.1429, 0.1271, 0.1757, 0.1098, 0.1162, 0.1485, 0.2207, 0.2114,
    0.3015, 0.3308, 0.2738,
  ]),
};

describe('a stock on the edge of collapse', () => {
  // Objective, then estimate and standard error of K, MSY and the last biomass, from the plain forward recursion
  // in 50-digit decimal arithmetic.
  test.each([
    [
      'cmax free',
      BIGEYE,
      {},
      -23.534370099,
      [542840.63, 128327.22],
      [205701.733, 8797.229],
      [440107.85, 105173.44],
    ],
    [
      'cmax fixed',
      SWORDFISH,
      HIGH,
      3.589751286,
      [30782.402967, 1.3663577e-4],
      [4617.360445, 2.0495366e-5],
      [13750.4618, 3566.6842],
    ],
  ])('converges to the exact optimum with %s', (_, data, settings, objective, ...expected) => {
    const { status, quantities, series, ...result } = fit(data, settings);
    expect(status).toBe('converged');
    expect(result.objective).toBeCloseTo(objective, 8);
    [quantities.K, quantities.msy, series.biomass.at(-1)].forEach(({ estimate, se }, i) => {
      expectRelative(estimate, expected[i][0], 1e-6);
      expectRelative(se, expected[i][1], 1e-4);
    });
  });

  test('has a notice only where that pins K, with or without standard errors', () => {
    const notices = [expect.stringContaining('edge of collapse')];
    expect(fit(SWORDFISH, HIGH).notices).toEqual(notices);
    expect(fit(SWORDFISH, HIGH, { standardErrors: false }).notices).toEqual(notices);
    expect(fit(BIGEYE).notices).toEqual([]);
    expect(fit(simulate(TWO_WAY, HIGH, 0.001), HIGH).notices).toEqual([]);
  });
});

describe.each(['mid-catch', 'year-start', 'year-mean'])('an anchored path under %s', (indexTiming) => {
  const catches = [250, 250, 200, 150, 100, 80, 60, 40, 40, 40];
  const truth = project(catches, { shape: 2, cmax: 0.1, initialDepletion: 0.9, indexTiming });
  const carried = truth[8].biomass - (indexTiming === 'mid-catch' ? catches[8] : 0);
  const anchor = {
    year: indexTiming === 'mid-catch' ? 9 : 8,
    capacity: 1200,
    path: new Float64Array(11).fill(0.3),
  };
  const point = [carried / 1000, 0.4, 2, 0.9];

  function record(tape) {
    const [depletion, rate, shape, initialDepletion] = [0, 1, 2, 3].map((i) => slice(tape.parameters, i, 1));
    const stock = { rate, shape, initialDepletion };
    const solved = recordAnchoredPath(tape, depletion, stock, catches, indexTiming, anchor);
    const dynamics = recordDynamics(tape, { ...stock, ...solved }, catches, indexTiming);
    return [solved.capacity, dynamics.seen, dynamics.depletion];
  }

  test('recovers K and the trajectory from a poor start', () => {
    const tape = new Tape(4);
    const [capacity, seen] = record(tape);
    tape.forward(Float64Array.from(point));
    expectRelative(capacity.value[0], 1000, 1e-12);
    truth.forEach((year, t) => expectRelative(1000 * seen.value[t], year.seen, 1e-11));
  });

  test('has an exact adjoint', () => expectGradientsMatch(record, point));
});
