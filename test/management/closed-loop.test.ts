import { deviation, mean, range } from 'd3-array';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { closeTheLoop } from '../../src/harness/closed-loop/close-the-loop.js';
import { simulateHistory } from '../../src/harness/replicate.js';
import { randomStreams } from '../../src/numerics/random-streams.js';
import { withPreset } from '../../src/scenarios/cells.js';
import { designOf } from '../../src/scenarios/design.js';
import { between, expectRelative } from '../support/helpers.js';
import { BIGEYE, FITTED, loop, NOISY, replicateOf, SWORDFISH, TWO_FLEETS } from './support.js';

const BOTH = [
  ['age-structured', SWORDFISH],
  ['FASST', BIGEYE],
];

describe.each(BOTH)('known answers, %s', (_, model) => {
  test('true FMSY as effort settles at MSY and SSBMSY', () => {
    const { years, reference } = loop(
      model,
      { rule: { type: 'constant-effort', relativeTo: 'msy' } },
      { years: 300 },
    );
    expectRelative(years.at(-1).catch, reference.msy.yield, 1e-3);
    expect(years.at(-1)).toMatchObject({
      year: 2300,
      ssbRatio: expect.closeTo(1, 4),
      fRatio: expect.closeTo(1, 4),
    });
  });

  test('zero catch rebuilds to unfished', () => {
    const { years, reference } = loop(model, { rule: { type: 'constant-catch', catch: 0 } }, { years: 150 });
    expectRelative(years.at(-1).ssb, reference.unfished.ssb, 1e-6);
    expect(years.every((year) => year.catch === 0 && year.fRatio === 0)).toBe(true);
  });

  test('a catch limit that can be taken is taken', () => {
    const { years, past } = loop(model, { rule: { type: 'constant-catch', multiplier: 0.4 } }, { years: 10 });
    for (const year of years) {
      expectRelative(year.catch, 0.4 * past.at(-1).catch, 1e-8);
      expect(year.shortfall).toBe(0);
    }
  });

  test('one that cannot is held by the cap on F, through collapse, and the shortfall is recorded', () => {
    const { years, reference, notices } = loop(
      { ...model, maxF: 3 },
      { rule: { type: 'constant-catch', multiplier: 5 } },
      { years: 40 },
    );
    const last = years.at(-1);
    // With zones, F depends on where the fish are left, so a fleet's limit can stop a little short of the cap.
    expect(last.fRatio * reference.msy.f).toBeLessThan(3 + 1e-9);
    expectRelative(last.fRatio * reference.msy.f, 3, model === BIGEYE ? 0.05 : 1e-9);
    expectRelative(last.catch + last.shortfall, last.tac, 1e-12);
    expect(last.ssbRatio).toBeLessThan(0.01);
    expect(years.every(({ ssb, recruits }) => ssb >= 0 && recruits >= 0)).toBe(true);
    expect(notices).toContainEqual(expect.stringContaining('cap on F'));
  });

  test('a perfect assessment knows the state in the year of its advice', () => {
    const { decisions } = loop(
      { ...model, recruitment: { sd: 0.4 } },
      { estimator: 'perfect', rule: 'ices' },
      { years: 7, interval: 2, managementLag: 1 },
    );
    expect(decisions.map(({ year, adviceYear }) => [year, adviceYear])).toEqual([
      [2001, 2002],
      [2003, 2004],
      [2005, 2006],
    ]);
    for (const { estimatedState, trueState } of decisions) expectRelative(estimatedState, trueState, 1e-9);
  });
});

describe('the cycle', () => {
  test('a target F becomes the catch that gives that F, under creep too', () => {
    const changes = { creep: { setting: 'fleets.longline.catchability', from: 2001, rate: 0.05 } };
    const { years } = loop(
      { ...NOISY, changes },
      { estimator: 'perfect', rule: { type: 'constant-f', target: 0.7 } },
      { years: 10 },
    );
    for (const { fRatio } of years) expect(fRatio).toBeCloseTo(0.7, 6);
  });

  test.each([
    ['two fleets', TWO_FLEETS, undefined],
    ['one of two fleets', TWO_FLEETS, { small: 1 }],
    ['FASST', BIGEYE, { longline: 1, baitboat: 3 }],
  ])('a stand-in meets its F under the split that the limit then gets: %s', (_, model, allocation) => {
    const procedure = { estimator: 'perfect', rule: { type: 'constant-f', target: 0.9 } };
    for (const { fRatio } of loop(model, procedure, { years: 8, allocation }).years)
      expect(fRatio).toBeCloseTo(0.9, 6);
  });

  test('a target F above the cap takes what the cap allows', () => {
    const { years, reference } = loop(
      { ...TWO_FLEETS, maxF: 1 },
      { estimator: 'perfect', rule: { type: 'constant-f', f: 5 } },
      { years: 1 },
    );
    expectRelative(years[0].fRatio * reference.msy.f, 1, 0.01);
  });

  test("a procedure's own implementation error has the same luck as the others'", () => {
    const rule = { type: 'constant-catch', catch: 100 };
    const procedures = {
      common: { rule },
      exact: { rule, implementation: { bias: 0, sd: 0 } },
      unbiased: { rule, implementation: { bias: 0 } },
    };
    const management = { years: 5, implementation: { bias: 0.5, sd: 0.2 }, procedures };
    const [common, exact, unbiased] = replicateOf({ operatingModel: SWORDFISH, management }).closedLoop
      .projections;
    expect(deviation(common.years, (year) => year.catch)).toBeGreaterThan(5);
    common.years.forEach((year, at) => {
      expectRelative(exact.years[at].catch, 100, 1e-9);
      expectRelative(unbiased.years[at].catch, year.catch / 1.5, 1e-9);
    });
  });

  test("an estimator's own dynamics carry the stock over both lags", () => {
    const operatingModel = { type: 'pella-tomlinson', K: 1000, cmax: 0.1, history: { fishing: 'two-way' } };
    const more = { ...FITTED, observation: { indices: { cpue: { cv: 0 } } } };
    const { years, decisions } = loop(
      operatingModel,
      { estimator: 'model', rule: { type: 'constant-f', target: 0.7 } },
      { years: 8, dataLag: 3, managementLag: 2 },
      more,
    );
    for (const { fRatio } of years.slice(2)) expect(fRatio).toBeCloseTo(0.7, 5);
    for (const { state, estimatedState, trueState } of decisions)
      expect([state, estimatedState]).toEqual(['b_bmsy', expect.closeTo(trueState, 5)]);
  });

  test('agreed catches come first, then advice holds for its interval within the limits', () => {
    const management = {
      years: 8,
      interval: 3,
      managementLag: 1,
      agreedCatches: [900, 1000],
      limits: { maxDecrease: 0.5, minTac: 300 },
    };
    const { years, decisions } = loop(SWORDFISH, { rule: { type: 'constant-catch', catch: 0 } }, management);
    expect(years.map(({ tac }) => tac)).toEqual([900, 1000, 500, 500, 500, 300, 300, 300]);
    expect(decisions.map(({ year, rawAdvice, advice }) => [year, rawAdvice, advice])).toEqual([
      [2002, 0, 500],
      [2005, 0, 300],
    ]);
  });

  test('a limit is split as the last catch was, or as told', () => {
    const model = {
      ...SWORDFISH,
      fleets: { young: { selectivity: { type: 'dome', peakAge: 2, leftSd: 1, rightSd: 1 } } },
    };
    const sharesUnder = (allocation) => {
      const seen = [];
      const spy = { type: 'spy', advise: ({ data }) => (seen.push(data.catch.slice(-2)), { catch: 500 }) };
      runWith(
        {
          operatingModel: model,
          management: { years: 2, allocation, procedures: { only: { rule: 'constant-catch' } } },
        },
        { rule: spy },
      );
      return seen.map(([longline, young]) => young.catch / (longline.catch + young.catch));
    };
    const [historical, first] = sharesUnder(undefined);
    expectRelative(first, historical, 1e-9);
    expectRelative(sharesUnder({ longline: 3, young: 1 })[1], 0.25, 1e-9);
  });

  test('implementation error has its bias and SD', () => {
    const { years } = loop(
      SWORDFISH,
      { rule: { type: 'constant-catch', catch: 10 } },
      { years: 2000, implementation: { bias: 0.2, sd: 0.3 } },
    );
    expectRelative(
      mean(years, (year) => year.catch / year.tac),
      1.2,
      0.025,
    );
    expectRelative(
      deviation(years, (year) => Math.log(year.catch)),
      0.3,
      0.05,
    );
  });

  test('the shortcut errs by its bias, CV and autocorrelation', () => {
    const estimators = { noisy: { type: 'shortcut', cv: 0.3, bias: 0.1, autocorrelation: 0.6 } };
    const { decisions } = loop(
      SWORDFISH,
      { estimator: 'noisy', rule: { type: 'constant-f', target: 0.3 } },
      { years: 2000 },
      { estimators },
    );
    const ratios = decisions.map(({ estimatedState, trueState }) => estimatedState / trueState);
    expectRelative(mean(ratios), 1.1, 0.05);
    expectRelative(deviation(ratios), 0.33, 0.1);
    const logs = ratios.map((ratio) => Math.log(ratio) - mean(ratios, Math.log));
    expectRelative(mean(range(1999), (at) => logs[at] * logs[at + 1]) / deviation(logs) ** 2, 0.6, 0.1);
  });

  test('after a failed fit or rule the last advice stands, and that is logged', () => {
    const more = { ...FITTED, observation: { indices: { longline: { cv: 0.05, years: [2001, 2010] } } } };
    for (const procedure of [{ estimator: 'model', rule: 'ices' }, { rule: 'two-over-three' }]) {
      const { decisions, years, past } = loop(SWORDFISH, procedure, { years: 10 }, more);
      expect(decisions[0]).toMatchObject({
        status: 'error',
        fallback: true,
        advice: expect.closeTo(past.at(-1).catch, 9),
        message: expect.any(String),
      });
      expect(years[1].tac).toBe(decisions[0].advice);
      expect(decisions.at(-1).fallback).toBe(false);
    }
  });

  test('reference points stay those of the last historical year', () => {
    const changes = { failure: { setting: 'recruitment.r0', from: 2005, factor: 0.5 } };
    const procedure = { rule: { type: 'constant-effort', relativeTo: 'msy' } };
    expect(loop({ ...SWORDFISH, changes }, procedure, { years: 300 }).years.at(-1).ssbRatio).toBeCloseTo(
      0.5,
      4,
    );
  });
});

/** The loop with one part of the first procedure replaced, and with `tamper` applied to whatever is observed. */
function runWith(scenario, replaced, tamper = (data) => data) {
  const design = designOf(withPreset(scenario));
  const streams = randomStreams(1, 1);
  const history = simulateHistory(design, streams);
  const wrap = (observer) => ({
    ...observer,
    data: () => tamper(observer.data()),
    fork: () => wrap(observer.fork()),
  });
  const estimators = new Map(
    design.estimators.map((named) => [named.name, { ...named, historyData: {}, historyFit: {} }]),
  );
  const plan = { ...design.management, procedures: [{ ...design.management.procedures[0], ...replaced }] };
  return closeTheLoop(
    plan,
    { ...history, observer: wrap(history.observer) },
    { known: {}, estimators, streams },
  ).projections[0];
}

describe('properties', () => {
  const procedures = [
    { estimator: 'model', rule: 'hockey-stick' },
    { estimator: 'model', rule: 'forty-ten', interval: 2 },
    { rule: 'two-over-three' },
    { rule: 'index-slope' },
    { rule: { type: 'index-target', targetYears: [1980, 1990] } },
  ];
  const fixedShape = {
    ...FITTED,
    estimators: { model: { type: 'pella-tomlinson', preset: 'implied-high' } },
  };

  test('data that a procedure may not yet see change no advice, and data that it may see do', () => {
    fc.assert(
      fc.property(
        fc.constantFrom(...procedures),
        fc.integer({ min: 1, max: 4 }),
        fc.nat(3),
        (procedure, lag, step) => {
          const scenario = {
            operatingModel: NOISY,
            ...fixedShape,
            management: { years: 8, dataLag: { index: lag }, procedures: { only: procedure } },
          };
          const year = 2001 + 2 * step;
          const adviceIfChangedFrom = (from, factor = 3) => {
            const tamper = (data) => ({
              ...data,
              index: data.index.map((record) =>
                record.year >= from ? { ...record, value: factor * record.value } : record,
              ),
            });
            return runWith(scenario, {}, tamper)
              .decisions.filter((decision) => decision.year <= year)
              .map(({ advice }) => advice);
          };
          const untouched = adviceIfChangedFrom(Infinity);
          expect(adviceIfChangedFrom(year - lag + 1)).toEqual(untouched);
          expect(adviceIfChangedFrom(year - lag)).not.toEqual(adviceIfChangedFrom(year - lag, 0.2));
        },
      ),
      { numRuns: 25 },
    );
  });

  test('advice is the same in any unit of the index', () => {
    fc.assert(
      fc.property(fc.constantFrom(...procedures), between(-9, 9), (procedure, power) => {
        const [plain, scaled] = [1, 10 ** power].map((catchability) =>
          loop(
            NOISY,
            procedure,
            { years: 6 },
            { ...FITTED, observation: { indices: { longline: { cv: 0.1, catchability } } } },
          ),
        );
        plain.decisions.forEach(({ advice }, at) =>
          expectRelative(scaled.decisions[at].advice, advice, 1e-6),
        );
      }),
      { numRuns: 20 },
    );
  });

  test.each([
    ['age-structured', NOISY, { catch: { cv: 0.1 } }],
    [
      'FASST',
      { ...BIGEYE, recruitment: { sd: 0.3 }, fleets: { longline: { powerWalk: { sd: 0.05 } } } },
      { ages: { longline: {} }, tags: { spring: { fleet: 'baitboat', releases: 50, every: 4 } } },
    ],
  ])(
    "adding or reordering procedures changes no other's results, nor the history: %s",
    (_, operatingModel, more) => {
      const all = [
        ...procedures.slice(0, 4),
        { estimator: 'shortcut', rule: 'ices' },
        { rule: { type: 'constant-catch', multiplier: 4 } },
      ];
      const common = { ...FITTED, operatingModel, observation: { ...FITTED.observation, ...more } };
      const run = (chosen) =>
        replicateOf({
          ...common,
          management: {
            years: 4,
            implementation: { sd: 0.1 },
            procedures: Object.fromEntries(chosen.map((procedure, at) => [`p${at}`, procedure])),
          },
        });
      const whole = run(all);
      expect(whole.history.data).toEqual(replicateOf(common).history.data);
      expect(whole.history.observer.data()).toEqual(whole.history.data);
      fc.assert(
        fc.property(fc.shuffledSubarray(all, { minLength: 1, maxLength: 3 }), (chosen) => {
          run(chosen).closedLoop.projections.forEach(({ years, decisions }, at) => {
            expect(years).toHaveLength(4);
            expect(whole.closedLoop.projections[all.indexOf(chosen[at])]).toMatchObject({ years, decisions });
          });
        }),
        { numRuns: 5 },
      );
    },
  );

  test.each(BOTH)('numbers are conserved and stay positive through collapse and closure: %s', (_, model) => {
    const operatingModel =
      model === SWORDFISH ? { ...model, timeStep: 'month' } : { ...model, recruitment: { length: 0 } };
    const mortality = model === SWORDFISH ? 0.4 : 0.39;
    const design = designOf(
      withPreset({
        operatingModel,
        management: { years: 8, procedures: { only: { rule: 'constant-catch' } } },
      }),
    );
    const { simulation, truth } = simulateHistory(design, randomStreams(1, 1));
    const { fleets } = design.stock.structure;
    const everything = { type: 'knife-edge', length: 0 };
    const orders = fc.record({
      multiple: fc.constantFrom(0, 1, 100),
      closedMonths: fc.array(fc.boolean(), { minLength: 12, maxLength: 12 }),
    });
    fc.assert(
      fc.property(fc.array(orders, { minLength: 8, maxLength: 8 }), (years) => {
        const future = simulation.fork();
        for (const { multiple, closedMonths } of years) {
          const year = future.advance({
            controls: fleets.map(() => ({ catch: multiple * truth.reference.msy.yield, unit: 'mass' })),
            closedMonths,
          });
          const [start, average, end] = [0, 'mean', 1].map((timing) =>
            year.seen({ gear: everything, timing }, {}),
          );
          const caught = fleets.reduce(
            (total, __, fleet) => total + year.caught(fleet, {}).total('numbers'),
            0,
          );
          const born = model === SWORDFISH ? 0 : future.latest().recruits;
          expectRelative(
            end.total('numbers') + caught + mortality * average.total('numbers'),
            start.total('numbers') + born,
            1e-11,
          );
          expect(end.atLength().every((numbers) => numbers >= 0)).toBe(true);
          closedMonths.forEach(
            (isClosed, month) =>
              isClosed && expect(year.caught(0, { month: month + 1 }).total('mass')).toBe(0),
          );
        }
      }),
      { numRuns: 8 },
    );
  });
});

test.each([
  [{ rule: 'hockey-stick' }, {}, 'procedures.only.estimator: missing; hockey-stick needs one'],
  [{ rule: 'hockey-stick', estimator: 'modle' }, {}, 'Did you mean "model"?'],
  [
    { rule: 'two-over-three', estimator: 'model' },
    {},
    'procedures.only.estimator: two-over-three uses no estimator',
  ],
  [
    { rule: 'escapement', estimator: 'model' },
    {},
    'escapement needs a depletion model\'s estimate for the season, which "model" does not give',
  ],
  [{ rule: 'escapement', estimator: 'perfect' }, {}, 'which "perfect" does not give'],
  [
    { rule: 'hockystick' },
    {},
    'procedures.only.rule.type: "hockystick" is not known. Did you mean "hockey-stick"?',
  ],
  [{ rule: { type: 'ices', triger: 1 }, estimator: 'perfect' }, {}, 'rule.triger: unknown key'],
  [{ rule: 'rfb' }, {}, 'procedures.only.rule: needs the lengths table'],
  [{ rule: { type: 'index-slope', index: 'survey' } }, {}, 'rule.index: no such index'],
  [
    { rule: { type: 'index-target', targetYears: [1950, 1960] } },
    {},
    'rule.targetYears: expected years of the history',
  ],
  [{ rule: 'constant-effort', limits: { maxTac: 1 } }, {}, 'limits: constant-effort sets no catch to limit'],
  [
    { rule: 'constant-catch' },
    { windows: [[1990, 2010]] },
    'management.windows.0: expected years of the closed loop, 2001 to 2030',
  ],
  [{ rule: 'constant-catch' }, { allocation: { trawl: 1 } }, 'management.allocation.trawl: no such fleet'],
  [{ rule: 'constant-catch' }, { dataLag: 0 }, 'management.dataLag: expected a number of at least 1'],
])('refuses %j with %j before the run', (only, more, message) => {
  expect(() =>
    designOf(
      withPreset({ operatingModel: SWORDFISH, ...FITTED, management: { ...more, procedures: { only } } }),
    ),
  ).toThrow(message);
});
