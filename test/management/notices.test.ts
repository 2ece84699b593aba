import { describe, expect, test } from 'vitest';
import { BIGEYE, FITTED, loop, replicateOf, SWORDFISH, TWO_FLEETS } from './support.js';

const noticesOf = (scenario) => replicateOf(scenario).notices.join('\n');
const managed = (operatingModel, management, only = { rule: 'constant-catch' }, more = {}) =>
  noticesOf({ operatingModel, management: { years: 5, ...management, procedures: { only } }, ...more });

test.each([
  [{ estimator: 'shortcut', rule: 'ices', dataLag: 5 }, {}, 'dataLag has no effect on only: a stand-in'],
  [{ estimator: 'perfect', rule: 'ices' }, { dataLag: { index: 2 } }, 'dataLag has no effect'],
  [{ rule: 'constant-catch' }, { dataLag: 2 }, 'dataLag has no effect on only: its advice never varies'],
  [{ estimator: 'model', rule: 'ices' }, { dataLag: { ages: 2 } }, 'dataLag.ages has no effect'],
  [{ rule: 'constant-catch', interval: 3 }, {}, 'interval has no effect'],
  [{ rule: 'constant-effort' }, { limits: { maxTac: 5 } }, 'limits has no effect'],
  [{ rule: 'constant-effort' }, { allocation: { longline: 1 } }, 'allocation has no effect'],
  [{ rule: 'index-slope' }, { limits: { maxDecrease: 0.1, whenAbove: 1 } }, 'limits.whenAbove has no effect'],
  [{ estimator: 'perfect', rule: 'ices', fallback: { cut: 0.1 } }, {}, 'fallback has no effect'],
])('names a setting that cannot affect %j under %j', (only, management, notice) => {
  expect(managed(SWORDFISH, management, only, FITTED)).toContain(notice);
});

test('a yardstick beside a real procedure gives no notice', () => {
  const procedures = {
    real: { estimator: 'model', rule: 'ices' },
    none: { rule: { type: 'constant-catch', catch: 0 } },
  };
  const management = { years: 3, interval: 3, dataLag: 2, fallback: { cut: 0.1 }, procedures };
  expect(noticesOf({ operatingModel: SWORDFISH, ...FITTED, management })).toBe('');
});

test('tells of under-reporting that hides no excess, of a stand-in left idle, and of a rule stuck at zero', () => {
  const observation = { catch: { underReporting: 0.2 } };
  expect(managed(SWORDFISH, {}, undefined, { observation })).toContain('implementation.bias');
  expect(managed(SWORDFISH, { implementation: { bias: 0.25 } }, undefined, { observation })).toBe('');
  expect(managed(SWORDFISH, {}, undefined, { estimators: { noisy: { type: 'shortcut' } } })).toContain(
    '"noisy"',
  );
  expect(
    loop(SWORDFISH, { rule: 'index-slope' }, { years: 3, agreedCatches: [0] }, FITTED).notices.join(),
  ).toContain('stays shut');
});

test('tells of an aav that rests on almost no catch', () => {
  const noticesAt = (caught) =>
    loop(SWORDFISH, { rule: { type: 'constant-catch', catch: caught } }, { years: 10 }).notices.join();
  expect(noticesAt(1)).toContain('aav rests on almost no catch');
  expect(noticesAt(1000)).toBe('');
});

describe("the history's reference points", () => {
  test('are set beside those of the allocated fleet', () => {
    const alone = { ...TWO_FLEETS, fleets: { large: TWO_FLEETS.fleets.large } };
    const [mixed, large] = [TWO_FLEETS, alone].map(
      (operatingModel) => replicateOf({ operatingModel }).history.truth.reference.msy,
    );
    const percent = (key) => Math.round(100 * (large[key] / mixed[key] - 1));
    expect(managed(TWO_FLEETS, { allocation: { large: 1 } })).toMatch(
      new RegExp(`allocation.*FMSY \\+${percent('f')}%, MSY \\+${percent('yield')}%`),
    );
  });

  const halved = (setting, more) => ({ changes: { later: { setting, from: 2002, factor: 0.5, ...more } } });
  const eras = [{ from: 2003, selectivity: { type: 'knife-edge', age: 9 } }];
  test.each([
    [{ ...SWORDFISH, ...halved('recruitment.r0') }, /`changes`.*2005 has FMSY 0%, MSY -50%, SSBMSY -50%/],
    [{ ...SWORDFISH, ...halved('recruitment.r0', { until: 2003 }) }, /2003 has .*MSY -50%/],
    [{ ...BIGEYE, ...halved('recruitment.r0') }, /MSY -\d\d%/],
    [
      { type: 'pella-tomlinson', K: 1000, cmax: 0.1, history: { firstYear: 1971 }, ...halved('K') },
      /MSY -50%/,
    ],
    [{ ...SWORDFISH, fleets: { longline: { eras } } }, /a later era/],
    [{ ...SWORDFISH, ...halved('naturalMortality', { factor: 20 }) }, /has no MSY/],
    [{ ...SWORDFISH, ...halved('fleets.longline.catchability') }, /^$/],
  ])('are set beside those of a stock that changes: %#', (operatingModel, notice) => {
    expect(managed(operatingModel, {}, { rule: 'constant-effort' })).toMatch(notice);
  });
});

describe('a drawn setting', () => {
  const drawn = { uniform: [0.3, 0.5] };
  const observation = { indices: { longline: {} }, ages: { longline: {} }, lengths: { longline: {} } };
  const operatingModel = {
    ...SWORDFISH,
    history: { years: 8 },
    naturalMortality: drawn,
    recruitment: { sd: drawn },
  };

  test.each([
    [{ type: 'catchem' }, 'its own naturalMortality'],
    [{ type: 'pella-tomlinson', preset: 'implied' }, 'cmax'],
  ])('is named where %j is told it', (mine, remedy) => {
    const notices = noticesOf({ operatingModel, observation, estimators: { mine } });
    expect(notices).toContain(
      "estimators.mine is told each replicate's draw of operatingModel.naturalMortality.",
    );
    expect(notices).toContain(remedy);
  });

  test('is not named where nothing is told it', () => {
    const estimators = {
      catchem: { naturalMortality: 0.4 },
      schaefer: { type: 'pella-tomlinson', shape: 2, cmax: 'estimate' },
    };
    expect(noticesOf({ operatingModel, observation, estimators })).toBe('');
  });

  test('is named where a rule is told it', () => {
    const model = { ...TWO_FLEETS, growth: { linf: { uniform: [80, 100] }, k: 0.2 } };
    const seen = { observation: { indices: { large: {} }, lengths: { large: {} } } };
    expect(managed(model, {}, { rule: 'rfb' }, seen)).toMatch(
      /only.rule is told .*growth.linf.*its own linf\./,
    );
  });
});
