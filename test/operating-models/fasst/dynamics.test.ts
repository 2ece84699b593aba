import { deviation, mean, range, sum } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { expectRelative } from '../../support/helpers.js';
import { EVERY_LENGTH, run, smallFish, stockOf } from './support.js';

const constantRecruits = { r0: 1200, steepness: 1 };
const inJanuary = [1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
const fine = { to: 130, width: 1 };
const anyNet = { net: { selectivity: EVERY_LENGTH } };
const meanLength = (numbers, { from = 0, width }) =>
  sum(numbers, (count, cell) => count * (from + (cell + 0.5) * width)) / sum(numbers);
const inZone = (year, zone, timing) => year.seen({ gear: EVERY_LENGTH, timing }, { zone }).total('numbers');

describe('against closed forms', () => {
  test('constant recruits and Z give R dt/(exp(Z dt) - 1) fish, of mean length Linf k/(k + Z)', () => {
    const history = { years: 1, fishing: [0.4], initialF: 'first-year' };
    const model = smallFish({
      grid: fine,
      growth: { linf: 100, k: 0.5 },
      recruitment: constantRecruits,
      fleets: anyNet,
      history,
    });
    const { seen, truth } = run(model, (year) => year.caught(0, {}));
    expectRelative(truth().states[0].numbers, 1200 + 100 / Math.expm1(0.1), 1e-7);
    expectRelative(truth().states[0].f, 0.4, 1e-12);
    expectRelative(seen[0].total('numbers'), 1200 / 3, 1e-7);
    expectRelative(meanLength(seen[0].atLength(), fine), 50 / 1.7, 0.002);
  });

  test('two zones settle in the ratio that movement, mortality and recruitment give', () => {
    // N_b/N_a = T_ab/(Z + T_ba) when only a has recruits.
    const model = smallFish(
      {
        scheme: { splitting: 'strang' },
        recruitment: constantRecruits,
        zones: { a: {}, b: { recruitShare: 0 } },
        movement: { strait: { between: ['a', 'b'], rate: [0.6, 0.2] } },
        mixing: 2,
      },
      [0],
    );
    const [[a, b]] = run(model, (year) => [0, 1].map((zone) => inZone(year, zone, 0))).seen;
    expectRelative(b / a, 1.2 / (0.8 + 0.4), 0.003);
  });

  test('seasonal flow runs one way at a time, and juveniles keep their own rates', () => {
    const model = smallFish(
      {
        maturity: { shareOfLinf: 0.5 },
        zones: { a: {}, b: {} },
        movement: {
          strait: { between: ['a', 'b'], seasonal: { rate: [12, 6], peakMonth: 3 }, juveniles: { rate: 0 } },
        },
      },
      [0],
    );
    const [{ transport }] = run(model, (year) => year.rates).seen;
    const share = (month, from, cell) =>
      transport[month - 1][0].transfers.find((route) => route.from === from && route.to !== from)?.byCell[
        cell
      ] ?? 0;
    expectRelative(share(3, 0, 20), 1 - Math.exp(-1), 1e-12);
    expectRelative(share(5, 0, 20), 1 - Math.exp(-0.5), 1e-12);
    expectRelative(share(9, 1, 20), 1 - Math.exp(-0.5), 1e-12);
    // The cell from 48 to 52 cm is half mature.
    expectRelative(share(3, 0, 12), 1 - Math.exp(-0.5), 1e-12);
    expect([share(3, 1, 20), share(9, 0, 20), share(3, 0, 5)]).toEqual([0, 0, 0]);
  });

  test("F is weighted by the zones' abundance", () => {
    const model = smallFish(
      {
        recruitment: constantRecruits,
        zones: { a: { recruitShare: 3 }, b: {} },
        fleets: { net: { selectivity: EVERY_LENGTH, zones: { b: 1 } } },
      },
      [1e-6],
    );
    expectRelative(run(model).truth().states[0].f, 0.25e-6, 1e-5);
  });

  test.each([
    ['length', {}, (age) => 100 * (1 - Math.exp(-0.5 * age))],
    ['age', { by: 'age' }, (age) => 100 * (1 - Math.exp(-0.5 * age))],
    [
      'length, slower when small',
      { anabolicExponent: 2.4 },
      (age) => 100 * (1 - (1 - 0.05 ** 0.6) * Math.exp(-0.3 * age)) ** (1 / 0.6),
    ],
    [
      'age, slower when small',
      { by: 'age', anabolicExponent: 2.4 },
      (age) => 100 * (1 - (1 - 0.05 ** 0.6) * Math.exp(-0.3 * age)) ** (1 / 0.6),
    ],
  ])('growth by %s follows its curve', (_, growth, lengthAt) => {
    const errors = (width) => {
      const grid = { from: growth.anabolicExponent ? 5 : 0, to: 110, width };
      const model = smallFish(
        { maxAge: 3, grid, growth: { linf: 100, k: 0.5, ...growth }, fleets: anyNet },
        [0.1],
      );
      const [byAge] = run(model, (year) => year.caught(0, { month: 6 }).atExactAgeAndLength(), {
        demands: { exactAges: true },
      }).seen;
      return [11, 30].map((months) =>
        Math.abs(meanLength(byAge[months], grid) - lengthAt((months + 0.5) / 12)),
      );
    };
    // The first cell has no slope, so recruits start up to half a cell ahead: an error of first order.
    for (const width of [2, 0.5]) expect(Math.max(...errors(width))).toBeLessThan(width / 2);
  });

  test('growth can differ by zone and season, with an error that falls with the cell width', () => {
    const expected = [
      100 * -Math.expm1(-2.75 / 12),
      50 * -Math.expm1(-2.75 / 12),
      100 * -Math.expm1(-5.5 / 12),
    ];
    for (const width of [1, 0.1]) {
      const grid = { to: 110, width };
      const model = smallFish(
        {
          grid,
          growth: { linf: 100, k: 0.5 },
          recruitment: { ...constantRecruits, season: inJanuary },
          zones: {
            a: {},
            b: { growth: { linf: 50 } },
            c: { growth: { season: [1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0] } },
          },
          maturity: EVERY_LENGTH,
          naturalMortality: 12,
        },
        [0],
      );
      run(model, (year) =>
        expected.forEach((length, zone) => {
          const seen = year.seen({ gear: EVERY_LENGTH, timing: 0.5 }, { zone }).atLength();
          expect(Math.abs(meanLength(seen, grid) - length)).toBeLessThan(width / 2);
        }),
      );
    }
  });
});

describe('ages', () => {
  const model = smallFish({
    recruitment: constantRecruits,
    fleets: anyNet,
    history: { years: 2, fishing: [0.4, 0.4], initialF: 0.4 },
  });

  test.each([
    ['yearly classes beside a size-only truth', {}, { ages: true }],
    ['monthly classes', {}, { exactAges: true }],
    ['the age-size form', { form: 'age-size' }, {}],
  ])('fall away at the rate Z, into a plus group: %s', (_, more, demands) => {
    const { seen } = run(
      { ...model, ...more },
      (year) => [year.caught(0, {}).atAge(), year.seen({ gear: 0, timing: 0 }, {}).atAge()],
      { demands },
    );
    for (const [caught, inStock] of seen) {
      expect(inStock[0]).toBe(0);
      for (const atAge of [caught, inStock]) {
        expectRelative(atAge[3] / atAge[2], Math.exp(-1.2), 1e-4);
        expectRelative(atAge[6] / atAge[5], 1 / Math.expm1(1.2), 1e-3);
      }
    }
  });

  test('sampling them moves no truth', () => {
    expect(run(model, undefined, { demands: { ages: true } }).truth()).toMatchObject(run(model).truth());
  });

  test('with slopes, the two forms differ by a truncation error that shrinks with the cells', () => {
    const gap = (width) => {
      const [bySize, byAge] = ['size-only', 'age-size'].map(
        (form) =>
          run(smallFish({ form, grid: { to: 120, width } }, [0.5]), (year) => year.caught(0, {}).atLength())
            .seen[0],
      );
      return sum(bySize, (numbers, cell) => Math.abs(numbers - byAge[cell])) / sum(bySize);
    };
    expect(gap(2)).toBeLessThan(0.01);
    expect(gap(1)).toBeLessThan(0.6 * gap(2));
  });

  test('no fish dies before an age of recruitment', () => {
    const { truth } = run(
      smallFish(
        { maxAge: 2, grid: { to: 120, width: 10 }, recruitment: { ...constantRecruits, age: 0.5 } },
        [0],
      ),
    );
    expectRelative(truth().states[0].numbers, 1200 + 600 + 100 / Math.expm1(0.8 / 12), 1e-9);
  });
});

describe('catchability', () => {
  const intensities = (fleet, years, options) =>
    run(
      smallFish(
        { fleets: { net: { selectivity: EVERY_LENGTH, ...fleet } }, maxF: 1e9 },
        Array(years).fill(0.012),
      ),
      (year) => [...year.passage.intensity[0]].map((f) => 1000 * f),
      options,
    ).seen;

  test('follows seasonal availability and a covariate', () => {
    const [first, second] = intensities(
      {
        availability: { base: 0.5, amplitude: 2, peakMonth: 4 },
        environment: { values: [0, 2], effect: -0.3 },
      },
      2,
    );
    expect([first[3], first[5], first[9], second[3]]).toEqual(
      [2.5, 1.5, 0.5, 2.5 * Math.exp(-0.6)].map((value) => expect.closeTo(value, 12)),
    );
  });

  test('fishing power takes one step a year, less half its variance unless that is turned off', () => {
    const [corrected, plain] = [true, false].map((biasCorrection) =>
      intensities({ powerWalk: { sd: 0.05, biasCorrection } }, 300).map(([f]) => Math.log(f)),
    );
    expect(plain[0]).toBeCloseTo(0, 12);
    expectRelative(
      deviation(range(299), (year) => plain[year + 1] - plain[year]),
      0.05,
      0.12,
    );
    expectRelative(plain[100] - corrected[100], 0.125, 1e-9);
  });

  test('effort deviations have the given SD, and move F but not the effort on record', () => {
    const effortDeviations = { sd: 0.2, outlierShare: 0 };
    const multipliers = intensities({ effortDeviations }, 200).flat();
    expectRelative(deviation(multipliers, Math.log), 0.2, 0.05);
    expectRelative(mean(multipliers), 1, 0.015);
    const model = smallFish({ fleets: { net: { selectivity: EVERY_LENGTH, effortDeviations } } }, [0.6]);
    const [[effort, caught, cpue]] = run(model, (year) => {
      const view = { gear: 0, timing: 'mean' };
      return [
        year.effort(0, {}),
        year.caught(0, {}).total('mass'),
        year.catchability(view, {}, 'mass') * year.seen(view, {}).total('mass'),
      ];
    }).seen;
    expect(effort).toBe(0.6);
    expectRelative(cpue, caught / 0.6, 1e-12);
  });

  test('walks over length spread as the root of the distance, and are the same on any grid', () => {
    const walks = {
      naturalMortalityWalk: { sd: 0.1, step: 10 },
      fleets: { net: { selectivity: EVERY_LENGTH, selectivityWalk: { sd: 0.2, blockYears: 1 } } },
    };
    const ratesOn = (width, years) =>
      run(smallFish({ ...walks, grid: { to: 120, width } }, Array(years).fill(0)), (year) => year.rates).seen;
    // 90 cm is the centre of cell 22 of 4 cm and of cell 7 of 12 cm.
    const blocks = ratesOn(4, 600);
    expectRelative(
      deviation(blocks, ({ fleets }) => Math.log(fleets[0].selectivity[22])),
      0.6,
      0.09,
    );
    expectRelative(
      mean(blocks, ({ fleets }) => fleets[0].selectivity[22]),
      1,
      0.08,
    );
    expect(blocks[0].naturalMortality[22]).not.toBeCloseTo(0.8 / 12, 4);
    expect(blocks[9].naturalMortality).toEqual(blocks[0].naturalMortality);
    expect(ratesOn(12, 1)[0].naturalMortality[7]).toBe(blocks[0].naturalMortality[22]);
  });
});

test('recruitment follows steepness, its season and both kinds of deviation', () => {
  const depleted = run(
    smallFish({
      recruitment: { r0: 1e6, steepness: 0.7, season: inJanuary },
      history: { years: 1, fishing: [0], initialDepletion: 0.2 },
    }),
    (year) => [...year.passage.recruits],
  );
  expectRelative(depleted.seen[0][0], 0.7e6, 1e-6);
  expect(sum(depleted.seen[0].slice(1))).toBe(0);
  const noisy = run(
    smallFish({ recruitment: { ...constantRecruits, sd: 0.4, monthlySd: 0.3 } }, Array(1000).fill(0)),
    (year) => [...year.passage.recruits],
  ).seen;
  expectRelative(mean(noisy.flat()), 100, 0.04);
  expectRelative(deviation(noisy.flat(), Math.log), 0.5, 0.05);
  expectRelative(
    deviation(noisy, ([january, february]) => Math.log(january / february)),
    0.3 * Math.SQRT2,
    0.07,
  );
});

test('a catch that cannot be taken stops at the cap on F, with a notice', () => {
  const truth = run(
    smallFish({ maxF: 2, history: { years: 1, fishing: { type: 'catch', values: [1e9] } } }),
  ).truth();
  expectRelative(truth.states[0].f, 2, 1e-9);
  expect(truth.notices).toContainEqual(expect.stringContaining('held a fleet below its catch'));
});

test.each([
  [
    { grid: { width: 0.03 }, growth: { linf: 100, k: 9 } },
    /^grid.width: cells of 0.03 cm would need \d+ substeps a month under growth.k/,
  ],
  [
    { zones: { a: { growth: { dispersion: { constant: 1e6 } } } } },
    /^grid.width: .* under zones.a.growth.dispersion/,
  ],
  [{ grid: { width: 0.001 } }, 'grid.width: expected 4 to 5000 cells'],
  [{ growth: { linf: 150, k: 0.5 } }, 'growth.linf: 150 is not below the top of the grid'],
  [
    { growth: { linf: 100, k: 0.5, anabolicExponent: 2.3 } },
    'growth.anabolicExponent: other than 2 needs a length at birth',
  ],
  [{ form: 'size-only', growth: { linf: 100, k: 0.5, by: 'age' } }, 'form: size-only has no ages'],
  [{ maturity: { type: 'logistic', a50: 2, a95: 3 } }, 'maturity: expected a curve over length'],
  [{ maturity: { type: 'knife-edge', length: 110 } }, 'maturity: no fish below Linf'],
  [{ recruitment: { steepness: 1, length: 105 } }, 'recruitment.length: must be below Linf'],
  [
    { zones: { east: {}, west: {} }, movement: { a: { between: ['east', 'wset'] } } },
    'movement.a.between: no zone is called "wset"',
  ],
  [
    { zones: { a: {}, b: {} }, movement: { x: { between: ['a', 'b'] }, y: { between: ['b', 'a'] } } },
    'already joined by "x"',
  ],
  [
    { fleets: { net: { selectivity: EVERY_LENGTH, zones: { north: 1 } } } },
    'fleets.net.zones.north: no such zone',
  ],
  [
    { fleets: { net: { selectivity: EVERY_LENGTH, environment: { values: [1], effect: 1 } } } },
    'expected 3 yearly or 36 monthly values',
  ],
  [{ changes: { finer: { setting: 'grid.width', from: 2, factor: 0.5 } } }, 'cannot change over time'],
])('refuses %j', (more, message) => {
  expect(() => stockOf(smallFish(more))).toThrow(message);
});
