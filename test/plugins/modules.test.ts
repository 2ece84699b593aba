import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadStudy } from '../../dist/scenarios/load-study.js';
import { expectRelative, scratchFolder } from '../support/helpers.js';
import { decisionsOf, EXAMPLES, fitOf, replicateOf, REPORT, STOCK, studyOf } from './support.js';

const MINE = { module: 'mine.cjs' };
const exporting = (text) => ({ 'mine.cjs': `module.exports = ${text};` });
const managed = (rule, more = {}) => ({ management: { years: 2, procedures: { mine: { rule, ...more } } } });

describe('loading', () => {
  it.each([
    ['{}', {}, /mine.cjs: expected its default export to be an estimator.*fit: expected a function/],
    ['{ fit() {}, need: [] }', {}, /need: unknown key. Did you mean "needs"/],
    ['{ fit() {}, settings: { type: 1 } }', {}, /settings.type: this name is reserved/],
    ['{ fit() {}, settings: { r: NaN } }', {}, /settings.r: expected a default/],
    ['{ fit() {}, settings: { rate: 1 } }', { rat: 2 }, /mine.rat: unknown key. Did you mean "rate"/],
    ['{ fit() {}, settings: { a: { b: 1 } } }', { a: { b: 'x' } }, /mine.a.b: expected a number/],
    ['{ fit() {}, check() { throw new Error("no good"); } }', {}, /estimators.mine: .*no good/],
    ['{ fit() {}, needs: ["ages"] }', {}, /needs the ages table/],
    ['{ fit( }', {}, /mine.cjs: cannot be loaded/],
    ['process.exit(0)', {}, /cannot be loaded: it called process.exit/],
    ['() => {}', { type: 'catchem' }, /type or module, not both/],
    ['() => {}', { module: 'other.ts' }, /other.ts: no such file/],
  ])('refuses %s with %j', (text, written, message) => {
    expect(() => studyOf(exporting(text), { estimators: { mine: { ...MINE, ...written } } })).toThrow(
      message,
    );
  });

  it('refuses a catch in kg, whose estimates would be read as tonnes', () => {
    const observation = { ...STOCK.observation, catch: { unit: 'kg' } };
    expect(() => studyOf(exporting('() => {}'), { observation, estimators: { mine: MINE } })).toThrow(/in t/);
  });

  it('sees an edit to a file that the module imports', () => {
    const folder = scratchFolder({
      'mine.js': "import { r } from './part.cjs'; export default { settings: { r }, fit() {} };",
      'part.cjs': 'exports.r = 1;',
    });
    const resolved = () =>
      loadStudy({ ...STOCK, folder, estimators: { mine: { module: 'mine.js' } } }).cells[0].resolved
        .estimators;
    const before = resolved();
    expect(resolved()).toEqual(before);
    writeFileSync(join(folder, 'part.cjs'), 'exports.r = 2;');
    expect([before.mine.r, resolved().mine.r]).toEqual([1, 2]);
    expect(resolved().mine.sha256).not.toBe(before.mine.sha256);
  });

  it('varies between a module and a type', () => {
    const { cells } = studyOf(exporting('() => {}'), {
      estimators: { mine: { type: 'pella-tomlinson', shape: 1 } },
      vary: { 'estimators.mine': [{}, MINE] },
    });
    expect(cells.map(({ resolved }) => resolved.estimators.mine.shape)).toEqual([1, undefined]);
  });
});

describe('an estimator', () => {
  it.each([
    ['() => {}', /fit returned a bad value: missing/],
    ['() => ({ status: "converged" })', /needs an estimate/],
    ['() => ({ status: "ok" })', /status: expected "converged"/],
    ['() => ({ status: "converged", quantities: { K: { estimate: NaN } } })', /K.estimate: .*got NaN/],
    ['() => { throw "no"; }', /mine.cjs: fit failed: no/],
    ['async () => { throw new Error(); }', /must not be async/],
    ['() => Math.random()', /Math.random/],
  ])('fails the fit for %s', (text, message) => {
    expect(fitOf(exporting(text), MINE)).toMatchObject({
      status: 'error',
      message: expect.stringMatching(message),
    });
  });

  it('informs no rule unless it declares a forecast', () => {
    expect(() => decisionsOf(exporting('() => {}'), MINE)).toThrow(/needs a forecast/);
  });

  const production = (biomass, more = 'msy: { estimate: 100 }') =>
    exporting(`{ forecast: 'production', fit: () => ({ status: 'converged', series: { biomass: ${biomass} },
      quantities: { K: { estimate: 1000 }, bmsy: { estimate: 500 }, ${more} } }) }`);
  const grown = (biomass) => biomass + 0.4 * biomass * (1 - biomass / 1000);

  it('is carried over the lag from the biomass after the data, whatever later years it reports', () => {
    const files = production('[{ year: 2011, estimate: 400 }, { year: 2012, estimate: 1 }]');
    const [decision] = decisionsOf(files, MINE, { years: 2, managementLag: 1, agreedCatches: [30] });
    expectRelative(decision.advice, 0.1 * (grown(400) - 30), 1e-9);
    expect(decision.state).toBe('b_bmsy');
  });

  it('is carried over the last reported catch', () => {
    const caught = replicateOf({}, {}).history.data.catch.at(-1).catch;
    const [decision] = decisionsOf(production('[{ year: 2010, estimate: 400 }]'), MINE);
    expectRelative(decision.advice, 0.1 * (grown(400) - caught), 1e-9);
  });

  it.each([
    [production('[{ year: 2009, estimate: 400 }]'), /series biomass.*2010 or 2011/],
    [production('[{ year: 2011, estimate: 400 }]', ''), /quantity msy/],
    [exporting(`{ forecast: 'own', fit: () => (${REPORT}) }`), /forecast: expected a function/],
  ])('falls back when it reports too little (%#)', (files, message) => {
    expect(decisionsOf(files, MINE)).toMatchObject([
      { fallback: true, message: expect.stringMatching(message) },
    ]);
  });

  it('gives its own forecast the catches after the data', () => {
    const files = exporting(`{ forecast: 'own', fit: () => ({ ...${REPORT}, forecast: (catches) =>
      ({ biomass: 1, unfishedBiomass: 2, msyBiomass: 1, fmsy: 0.2, catchAt: (f) => f * catches.join('') }) }) }`);
    const [decision] = decisionsOf(files, MINE, { years: 3, managementLag: 2, agreedCatches: [3, 7] });
    expectRelative(decision.advice, 3.7, 1e-12);
  });
});

describe('a rule', () => {
  const decisions = (text, more?) =>
    replicateOf(exporting(text), managed(MINE, more)).closedLoop.projections[0].decisions;

  it.each(['() => NaN', '() => -1', '() => "5"', '() => {}'])('falls back for %s', (text) => {
    expect(decisions(text)[0]).toMatchObject({ fallback: true, message: expect.stringMatching(/bad value/) });
  });

  it('sets effort, or uses an estimator', () => {
    expect(decisions('{ sets: "effort", advise: () => 0.5 }')[0]).toMatchObject({
      kind: 'effort',
      advice: 0.5,
    });
    const own = decisions('{ usesEstimator: true, advise: ({ outlook }) => outlook.catchAt(outlook.fmsy) }', {
      estimator: 'perfect',
    });
    const builtIn = replicateOf({}, managed('constant-f', { estimator: 'perfect' }));
    expect(own).toEqual(builtIn.closedLoop.projections[0].decisions);
  });
});

it('lets no module change what others see', () => {
  const spoil = 'for (const row of data.index) row.value = 1; data.catch.length = 0;';
  const files = {
    'fit.cjs': `module.exports = (data) => { ${spoil} return ${REPORT}; };`,
    'rule.cjs': `module.exports = { settings: { n: 1 }, advise({ data }, settings) { ${spoil} return settings.n++; } };`,
  };
  const run = (estimators, procedures) =>
    replicateOf(files, {
      estimators: { ...estimators, z: { type: 'pella-tomlinson', cmax: 0.1 } },
      management: { years: 2, procedures: { ...procedures, z: { rule: 'index-slope' } } },
    });
  const [alone, beside] = [
    run({}, {}),
    run({ a: { module: 'fit.cjs' } }, { a: { rule: { module: 'rule.cjs' } } }),
  ];
  expect(beside.fits[1].assessment.quantities).toEqual(alone.fits[0].assessment.quantities);
  expect(beside.closedLoop.projections[1]).toEqual(alone.closedLoop.projections[0]);
  expect(beside.closedLoop.projections[0].decisions.map(({ advice }) => advice)).toEqual([1, 1]);
});

describe('an operating model', () => {
  const module = join(EXAMPLES, 'delay-difference.ts');
  const loop = (settings, years, ...rules) =>
    replicateOf(
      {},
      {
        operatingModel: { module, ...settings },
        management: { years, procedures: Object.fromEntries(rules.map((rule, at) => [`p${at}`, { rule }])) },
      },
    ).closedLoop;

  it('settles at its MSY under FMSY', () => {
    const { msy, projections } = loop({ recruitmentSd: 0 }, 300, {
      type: 'constant-effort',
      relativeTo: 'msy',
    });
    expectRelative(projections[0].years.at(-1).catch, msy, 1e-6);
    expectRelative(projections[0].years.at(-1).ssbRatio, 1, 1e-6);
  });

  it('takes a catch that it can, and meets the same luck under each procedure', () => {
    const [small, same, huge] = loop(
      {},
      5,
      ...[1000, 1000, 1e9].map((caught) => ({ type: 'constant-catch', catch: caught })),
    ).projections;
    for (const year of small.years) expectRelative(year.catch, 1000, 1e-8);
    expect(same.years).toEqual(small.years);
    expect(huge.years[0].shortfall).toBeGreaterThan(0);
  });

  const model = (advance, equilibrium = 'year(f, Math.max(0, 1 - f))') =>
    exporting(`(() => {
      const year = (f, biomass) => ({ catch: f * biomass, biomass, ssb: biomass, totalBiomass: biomass });
      return { maxF: 0.9, start: () => 1, equilibrium: (f) => ${equilibrium},
        advance: (state, { f }, _, chance) => ({ ...year(f, state), next: 1, abundance: () => 1, ...${advance} }) };
    })()`);

  it('draws anew for each year, name, call and replicate', () => {
    const files = model(
      '{ recruits: chance.uniform("a"), ssb: chance.uniform("a"), biomass: chance.uniform("b") }',
    );
    const draws = [1, 2].flatMap((replicate) =>
      replicateOf(files, { operatingModel: MINE }, replicate).history.truth.states.flatMap((state) => [
        state.recruits,
        state.ssb,
        state.biomass,
      ]),
    );
    expect(new Set(draws).size).toBe(2 * 30 * 3);
  });

  it.each([
    ['{ ssb: NaN }', /advance in 1 returned a bad value: ssb/],
    ['{ abundance: () => -1 }', /abundance in 1 returned a bad value/],
  ])('fails the simulation for %s', (advance, message) => {
    const estimators = { 'pella-tomlinson': {} };
    const { fits } = replicateOf(model(advance), { operatingModel: MINE, estimators });
    expect(fits[0].assessment.message).toMatch(message);
  });

  it('is refused without a sound equilibrium', () => {
    expect(() => studyOf(model('{}', '({})'), { operatingModel: MINE })).toThrow(
      /operatingModel: .*equilibrium/,
    );
  });
});
