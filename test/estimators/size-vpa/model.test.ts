import { range, sum } from 'd3-array';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { afterCatch } from '../../../src/estimators/size-vpa/abundance.js';
import { biologyOf } from '../../../src/estimators/size-vpa/biology.js';
import { fleetSelectivity } from '../../../src/estimators/size-vpa/fleet-selectivity.js';
import { byCell, rowsOf, sumByAge } from '../../../src/estimators/size-vpa/grid.js';
import { growthTransition } from '../../../src/estimators/size-vpa/growth-transition.js';
import { unpooled } from '../../../src/estimators/size-vpa/pooling.js';
import { project } from '../../../src/estimators/size-vpa/projection.js';
import { Removal } from '../../../src/estimators/size-vpa/removal.js';
import { sizesAtAge } from '../../../src/estimators/size-vpa/size-at-age.js';
import { Tape } from '../../../src/numerics/tape.js';
import { between, expectRelative } from '../../support/helpers.js';

const EDGES = [45, 65, 85];
const GROWTH = { linf: 100, k: Math.LN2, t0: -1, sd: 10 };
const EXAMPLE = { ages: [0, 2], growth: GROWTH, naturalMortality: { byClass: [0.4, 0.3, 0.2, 0.2] } };

function expectTable(actual, expected, digits) {
  expect(actual.map((row) => row.length)).toEqual(expected.map((row) => row.length));
  expected.forEach((row, i) => row.forEach((value, j) => expect(actual[i][j]).toBeCloseTo(value, digits)));
}

/** `start` is the first year's numbers by age, but for its recruits. */
function run(settings, edges, recruits, start, catches) {
  const { grid, survivalIn } = biologyOf(settings, edges);
  const tape = new Tape(0);
  const initial = tape.constant(byCell(grid, ({ age, share }) => start[age] * share));
  const pooled = unpooled(catches.map((row) => Float64Array.from(row)));
  const projection = project(
    tape,
    grid,
    range(catches.length).map(survivalIn),
    pooled,
    tape.constant(recruits),
    initial,
  );
  const midYear = afterCatch(tape, projection.available, projection.harvest, 0.5);
  tape.forward(new Float64Array());
  const years = rowsOf(projection.numbers.value, grid.cells.length);
  const tables = years.map((numbers) => {
    const table = range(grid.ageCount).map(() => Array(grid.classCount).fill(0));
    grid.cells.forEach(({ age, sizeClass }, cell) => (table[age][sizeClass] = numbers[cell]));
    return table;
  });
  return {
    tables,
    byAge: years.map((numbers) => sumByAge(grid, (cell) => numbers[cell])),
    midYear: midYear.value,
  };
}

describe('the worked example', () => {
  const U = sizesAtAge(GROWTH, [0, 1, 2], EDGES).map(({ shares }) => shares);
  const catches = [
    [0, 100, 150, 120],
    [0, 0, 0, 0],
  ];
  const next = [
    [370.245, 749.5863, 79.8895, 0.2792],
    [0.9049, 105.4449, 432.259, 100.3738],
    [0.01, 10.6863, 349.9972, 532.2055],
  ];

  it('has its U and G', () => {
    expectTable(
      U,
      [
        [0.308538, 0.624655, 0.066575, 0.000233],
        [0.00135, 0.157305, 0.682689, 0.158655],
        [0.000011, 0.012214, 0.389069, 0.598706],
      ],
      6,
    );
    expectTable(
      growthTransition(U[0], U[1]),
      [
        [0.004375, 0.509842, 0.485783, 0],
        [0, 0, 0.852962, 0.147038],
        [0, 0, 0, 1],
        [0, 0, 0, 1],
      ],
      6,
    );
    expectTable(
      growthTransition(U[1], U[2]),
      [
        [0.007918, 0.992082, 0, 0],
        [0, 0.06913, 0.93087, 0],
        [0, 0, 0.355415, 0.644585],
        [0, 0, 0, 1],
      ],
      6,
    );
  });

  it.each([
    ['a curve', GROWTH],
    ['means and SDs', { lengths: [50, 75, 87.5], sd: [10, 10, 10] }],
    ['a scaled table', { lengths: [25, 37.5, 43.75], sd: 5, scale: 2 }],
    ['supplied shares', { shares: U.map((row) => [...row]) }],
  ])('has its abundance and next year from %s', (_, growth) => {
    const { tables, midYear } = run({ ...EXAMPLE, growth }, EDGES, [1000, 1200], [0, 600, 800], catches);
    expectTable([midYear.slice(0, 4)], [[253.2793, 577.2922, 637.5085, 459.7303]], 4);
    expectTable(tables[1], next, 4);
  });

  it('doubles with the recruits, the start and the catch', () => {
    const doubled = catches.map((row) => row.map((fish) => 2 * fish));
    const { tables } = run(EXAMPLE, EDGES, [2000, 2400], [0, 1200, 1600], doubled);
    expectTable(
      tables[1],
      next.map((row) => row.map((fish) => 2 * fish)),
      3,
    );
  });
});

describe('invariants', () => {
  const stocks = fc.record({
    linf: between(200, 330),
    k: between(0.05, 0.6),
    t0: between(-2, -0.1),
    sd: between(4, 25),
  });
  const edges = range(40, 290, 10);

  it('G is a transition that keeps the size order and carries U to the next age', () => {
    fc.assert(
      fc.property(stocks, fc.nat(19), (growth, age) => {
        const [now, next] = sizesAtAge(growth, [age, age + 1], edges).map(({ shares }) => shares);
        const G = growthTransition(now, next);
        expect(sum(now)).toBeCloseTo(1, 13);
        let reached = 0;
        for (const j of range(now.length).filter((j) => now[j] > 1e-100)) {
          expect(sum(G[j])).toBeCloseTo(1, 10);
          expect(Math.min(...G[j])).toBeGreaterThanOrEqual(0);
          expect(G[j].findIndex((share) => share > 1e-9)).toBeGreaterThanOrEqual(Math.max(j, reached));
          reached = G[j].findLastIndex((share) => share > 1e-9);
        }
        expect(
          Math.max(...next.map((share, k) => Math.abs(sum(now, (own, j) => own * G[j][k]) - share))),
        ).toBeLessThan(1e-14);
      }),
    );
  });

  it('without a catch, N[i,j,t] = R[t-i] exp(-i M) U[i,j]', () => {
    fc.assert(
      fc.property(stocks, fc.array(between(1, 9), { minLength: 5, maxLength: 5 }), (growth, recruits) => {
        const catches = recruits.map((_, t) => [0, ...edges.map(() => Number(t === 4))]);
        const { tables } = run(
          { ages: [0, 5], growth, naturalMortality: 0.2 },
          edges,
          recruits,
          Array(6).fill(0),
          catches,
        );
        sizesAtAge(growth, range(5), edges).forEach(({ shares }, i) => {
          const errors = shares.map((share, j) =>
            Math.abs(tables[4][i][j] - recruits[4 - i] * Math.exp(-0.2 * i) * share),
          );
          expect(Math.max(...errors)).toBeLessThan(1e-9);
        });
      }),
      { numRuns: 30 },
    );
  });

  it('loses only the natural deaths and the catch', () => {
    fc.assert(
      fc.property(fc.array(between(0, 200), { minLength: 3, maxLength: 3 }), (caught) => {
        const { byAge } = run(
          { ...EXAMPLE, naturalMortality: 0.3 },
          EDGES,
          [1000, 0],
          [0, 600, 800],
          [
            [0, ...caught],
            [0, 1, 0, 0],
          ],
        );
        expectRelative(sum(byAge[1]), 2400 * Math.exp(-0.3) - sum(caught) * Math.exp(-0.15), 1e-12);
      }),
    );
  });

  it.each([
    [0.2, 0.14, 0.07],
    [0.5, 0.2, 0.65],
    [1, 0.2, 3.1],
  ])("with a class for each age it is Pope's equation: F %d, M %d", (F, M, percentLow) => {
    const baranov = (1000 * F * (1 - Math.exp(-F - M))) / (F + M);
    const settings = { ages: [0, 2], growth: { ...GROWTH, sd: 0.01 }, naturalMortality: M };
    const { byAge } = run(
      settings,
      EDGES,
      [1000, 0],
      [0, 0, 0],
      [
        [0, baranov, 0, 0],
        [0, 0, 0, 0],
      ],
    );
    expectRelative(100 * (1 - byAge[1][1] / (1000 * Math.exp(-F - M))), percentLow, 0.05);
  });

  it('takes M by age, size and year, and can let the last age die', () => {
    const settings = {
      ages: [0, 2],
      plusGroup: false,
      growth: { ...GROWTH, sd: 0.01 },
      naturalMortality: [0.5, { lengths: [55, 95], values: [0.4, 0.2] }, 0.1],
      mortalityChanges: [{ from: 1, naturalMortality: 1 }],
    };
    const { byAge } = run(
      settings,
      EDGES,
      [1, 1, 1],
      [0, 1, 1],
      [
        [0, 0, 0, 0],
        [0, 0, 0, 0],
        [0, 0.1, 0, 0],
      ],
    );
    expectTable(
      byAge.slice(1),
      [
        [1, Math.exp(-0.5), Math.exp(-0.3)],
        [1, Math.exp(-1), Math.exp(-1.5)],
      ],
      12,
    );
  });
});

describe('reallocation', () => {
  function take(available, catches) {
    const removal = new Removal({ starts: range(1, available.length + 1), catches });
    const harvest = new Float64Array(available.length);
    removal.forward(Float64Array.from(available), harvest);
    return { removal, taken: available.map((fish, j) => fish * harvest[j]) };
  }

  it('passes an excess to the nearest fished classes with room', () => {
    const { removal, taken } = take([500, 1000, 100, 0, 100], [10, 90, 30, 95]);
    expectTable([taken], [[0, 27, 99, 0, 99]], 9);
    expect(removal.excess).toBeCloseTo(30 / 225, 12);
    expect(removal.unplaced).toBe(0);
  });

  it('takes the whole catch, or reports the rest', () => {
    const amounts = fc.array(between(0, 100), { minLength: 5, maxLength: 5 });
    fc.assert(
      fc.property(amounts, amounts, (fish, catches) => {
        const { removal, taken } = take([50, ...fish], catches);
        expect(sum(taken)).toBeCloseTo(Math.min(sum(catches), 0.99 * sum(fish)), 9);
        expect(sum(taken) + removal.unplaced * sum(catches)).toBeCloseTo(sum(catches), 9);
      }),
    );
  });
});

describe("a fleet's selectivity", () => {
  const abundance = range(6).map((t) =>
    range(10).map((j) => 100 * Math.exp(-0.3 * j + 0.5 * Math.sin(3 * t * j + j))),
  );
  function selectivityFrom(catches) {
    const tape = new Tape(0);
    const S = fleetSelectivity(
      tape,
      tape.constant(abundance.flat()),
      new Map(catches.map((row, t) => [t, Float64Array.from(row)])),
    );
    tape.forward(new Float64Array());
    return S.value.map((value) => value / Math.max(...S.value));
  }

  it('is recovered from separable catches', () => {
    const truth = [0, 0.1, 0.3, 0.6, 0.9, 1, 0.9, 0.7, 0.5, 0.4];
    expectTable(
      [selectivityFrom(abundance.map((row, t) => row.map((fish, j) => 0.1 * (t + 1) * truth[j] * fish)))],
      [truth],
      10,
    );
  });

  it('matches both margins of any catches', () => {
    const catches = range(6).map((t) => range(10).map((j) => (7 * t + 3 * j * j) % 11));
    const S = selectivityFrom(catches);
    const f = catches.map((row, t) => sum(row) / sum(abundance[t], (fish, j) => S[j] * fish));
    for (const j of range(10))
      expectRelative(
        sum(f, (effort, t) => effort * S[j] * abundance[t][j]),
        sum(catches, (row) => row[j]),
        1e-9,
      );
  });
});
