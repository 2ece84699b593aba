import { range } from 'd3-array';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { afterCatch, selected, weightedByClass } from '../../../src/estimators/size-vpa/abundance.js';
import { biologyOf } from '../../../src/estimators/size-vpa/biology.js';
import { cohortsOf } from '../../../src/estimators/size-vpa/cohorts.js';
import { fitData } from '../../../src/estimators/size-vpa/fit-data.js';
import { fleetSelectivity } from '../../../src/estimators/size-vpa/fleet-selectivity.js';
import { pilotOf } from '../../../src/estimators/size-vpa/pilot.js';
import { project } from '../../../src/estimators/size-vpa/projection.js';
import { halfSquares, standardisedResiduals } from '../../../src/estimators/size-vpa/residuals.js';
import { slice } from '../../../src/numerics/tape-arrays.js';
import { expectGradientsMatch } from '../../support/gradient-check.js';
import { between } from '../../support/helpers.js';
import { dataOf, fishedStock, indexOf, RANGES, SETTINGS } from './own-stock.js';

const { grid, survivalIn } = biologyOf(
  {
    ages: [0, 2],
    growth: { linf: 100, k: 0.7, t0: -1, sd: 10 },
    naturalMortality: [0.4, 0.3, { byClass: [0.4, 0.3, 0.2, 0.1] }],
  },
  [45, 65, 85],
);
const cells = grid.cells.length;

/** Irregular values, so that no draw lands exactly on a kink. */
function values(length, low = 0.5, high = 2) {
  return fc
    .array(between(low, high), { minLength: length, maxLength: length })
    .map((list) => list.map((value, i) => value + 0.01 * Math.sin(i + 1)));
}

function holds(length, record, runs = 20) {
  fc.assert(
    fc.property(values(length), (point) => expectGradientsMatch(record, point)),
    { numRuns: runs },
  );
}

it.each([
  ['catches that fit', [1, 2, 3, 4], [0.3, 0.5, 0.2]],
  ['pooled classes', [1, 2, 4], [0.3, 0.9]],
  ['an excess that moves', [1, 2, 3, 4], [0.1, 0.3, 3.7]],
  ['an excess with no place', [1, 2, 3, 4], [2.9, 3.1, 4.3]],
])('the projection, with %s', (_, starts, catches) => {
  holds(
    3 + cells,
    (tape) => {
      const [recruits, initial] = [slice(tape.parameters, 0, 3), slice(tape.parameters, 3, cells)];
      const years = range(3);
      const { numbers, available, harvest, excess } = project(
        tape,
        grid,
        years.map(survivalIn),
        years.map(() => ({ starts, catches })),
        recruits,
        initial,
      );
      return [numbers, available, harvest, excess];
    },
    8,
  );
});

it('totals by class', () => {
  const weights = range(2).map((t) => Float64Array.from(range(cells), (cell) => 1 + t + cell));
  holds(2 * cells, (tape) => weightedByClass(tape, grid, tape.parameters, weights));
});

it('abundance after some of the catch', () => {
  holds(6, (tape) => afterCatch(tape, slice(tape.parameters, 0, 3), slice(tape.parameters, 3, 3), 0.3));
});

it('selected abundance', () => {
  holds(9, (tape) => selected(tape, slice(tape.parameters, 0, 3), slice(tape.parameters, 3, 6)));
});

it("a fleet's selectivity", () => {
  const catches = new Map([
    [0, Float64Array.of(0, 3, 1, 2)],
    [2, Float64Array.of(0, 1, 0, 5)],
  ]);
  holds(12, (tape) => fleetSelectivity(tape, tape.parameters, catches));
});

it.each([false, true])('residuals and their squares, with the last effect held: %s', (lastIsNonNegative) => {
  holds(4, (tape) => {
    const { standardised } = standardisedResiduals(tape, tape.parameters, {
      observed: [1, 1.5, 1, 1.2],
      whitening: [
        [0, 0, 2],
        [1, 0, -1],
        [1, 1, 3],
        [2, 2, 1],
        [3, 3, 0.5],
      ],
      effects: [
        [1, 1, 1, 1],
        [0, 1, 2, 3],
      ],
      lastIsNonNegative,
    });
    return [standardised, halfSquares(tape, [standardised, tape.parameters])];
  });
});

it('the whole objective, with every kind of index', () => {
  const own = dataOf(fishedStock(1, { years: 5 }), { cv: 0.1 });
  const { small, medium, large } = RANGES;
  const indices = {
    rates: {
      sizes: { small, medium },
      information: [
        [50, -10],
        [-10, 80],
      ],
    },
    large: { lengths: large, unit: 'mass', timing: 0.2 },
    cpue: { fleet: 'all' },
  };
  const settings = { ...SETTINGS, mass: { a: 1e-5, b: 3 }, indices };
  const data = fitData({ ...own, index: [...own.index, ...indexOf('cpue', [5, 4, 4, 3, 2])] }, settings, []);
  const cohorts = cohortsOf(data, true);
  const { objective } = pilotOf(data, cohorts, 0.5).model;
  fc.assert(
    fc.property(values(cohorts.length, 11.5, 13), (levels) => {
      const point = Float64Array.from(levels, (level, i) => level + cohorts[i].offset);
      const gradient = new Float64Array(point.length);
      objective.valueAndGradient(point, gradient);
      point.forEach((value, i) => {
        const slope =
          (objective.value(point.with(i, value + 1e-6)) - objective.value(point.with(i, value - 1e-6))) /
          2e-6;
        expect(gradient[i]).toBeCloseTo(slope, 4);
      });
    }),
    { numRuns: 20 },
  );
});
