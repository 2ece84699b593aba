import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { referencePoints, replay, stress, tune, verifyStudy } from '../../dist/index.js';
import { PRESETS } from '../../src/scenarios/presets/registry.js';
import { largestError, richardsonLimit } from '../../src/verification/richardson.js';
import { PRODUCTION, run } from '../harness/support.js';
import { contentsOf, rowsOf, seatrial } from '../support/cli.js';
import { expectRelative, scratchFolder } from '../support/helpers.js';

const dorado = (more) => ({ operatingModel: { preset: 'dorado', history: { years: 6 }, ...more } });
const LIE = dorado({ scheme: { splitting: 'lie' } });
const errorOf = async (study, options) =>
  (await verifyStudy(study, { schemes: [], ...options })).stocks[0].error;

describe("Richardson's limit", () => {
  it.each([1, 1.5, 2])('is exact for an error of order %d', (order) => {
    const grids = [1, 0.5, 0.25].map((width) => [7 + width ** order, 3 - 2 * width ** order]);
    for (const limits of [richardsonLimit(grids, 9), richardsonLimit(grids.slice(1), order)])
      limits.forEach((limit, at) => expectRelative(limit, [7, 3][at], 1e-12));
  });

  it('leaves a series that has no error, or no catch', () => {
    expect(richardsonLimit([[5], [5], [5]], 2)).toEqual([5]);
    expect(largestError([0, 0], [0, 0]).error).toBe(0);
    expect(largestError([0, 8, 11], [0, 10, 10])).toEqual({ at: 1, error: -0.2 });
  });
});

describe('verify --study', () => {
  it("finds the limit of a stock whose SSB is known, and Lie's error from it", async () => {
    // With mass L and growth k (Linf - L), the unfished SSB is R0 Linf k/(M (M + k)).
    const [linf, k, m, r0] = [100, 0.5, 0.8, 1e6];
    const { quantities } = await errorOf({
      operatingModel: {
        type: 'fasst',
        grid: { to: 110, width: 1 },
        growth: { linf, k },
        mass: { a: 1, b: 1 },
        maturity: { shareOfLinf: 0 },
        naturalMortality: m,
        recruitment: { r0, steepness: 0.8 },
        fleets: { net: { selectivity: { type: 'logistic', l50: 40, l95: 60 } } },
        history: { years: 1 },
      },
    });
    const [{ limit, error }] = quantities;
    expectRelative(limit, (r0 * linf * k) / (m * (m + k)) / 1000, 1e-4);
    // Deaths that follow all of a month's growth take half a month's too many.
    expectRelative(error, -m / 24, 0.05);
  });

  it('names a remedy that works, and exits by the result', () => {
    const folder = scratchFolder({ 'lie.json': JSON.stringify(LIE) });
    const words = ['verify', '--study', 'lie.json', '--scheme', 'upwind/euler/lie'];
    const { status, stdout } = seatrial(folder, ...words, '--out', 'out');
    expect([status, stdout]).toEqual([1, expect.stringMatching(/SSBMSY +25955 +2828\d +-8\.2/)]);
    const remedy = /^ +(--set .*)$/m.exec(stdout)[1];
    expect(remedy).toBe('--set operatingModel.scheme.splitting=strang');
    expect(seatrial(folder, ...words, ...remedy.split(' ')).status).toBe(0);
    expect(rowsOf(folder, 'out/numerical-error.csv').map(({ width }) => width)).toEqual([
      '2',
      '1',
      '0.5',
      '2',
      '1',
    ]);
    expect(contentsOf(folder)['out/figures/work-precision.svg']).toContain('upwind/euler/lie');
  });

  it('asks for narrower cells where they are the fault', async () => {
    const { remedy } = await errorOf(dorado({ grid: { width: 8 } }));
    expect(remedy.settings.grid.width).toBeLessThan(8);
    expect(remedy.largestError).toBeLessThan(0.01);
  });

  it("refines an age-structured stock's length classes", async () => {
    const { passed, remedy } = await errorOf({
      operatingModel: { preset: 'dorado-ages', lengthClasses: { width: 45 } },
    });
    expect([passed, remedy.settings.lengthClasses.width < 45]).toEqual([false, true]);
  });

  it('solves once the cells that share a stock, and has nothing to say of an exact one', async () => {
    expect(await verifyStudy({ ...PRODUCTION, vary: { 'observation.indices.cpue.cv': [0.1, 0.2] } })).toEqual(
      {
        passed: true,
        stocks: [{ scenarios: [1, 2], varied: [], error: undefined }],
      },
    );
  });

  it('refuses flags that it would ignore', () => {
    expect(seatrial(scratchFolder(), 'verify', '--seed', '2').stderr).toContain('--seed needs --study');
  });
});

describe('the quick estimate', () => {
  const noticesOf = (study) =>
    referencePoints(study)[0].notices.filter((notice) => notice.includes('numerical'));

  it("tells of Lie's error in a run and beside reference points", async () => {
    const notice = expect.stringMatching(/SSBMSY -8\.\d%, MSY \+[12]\.\d%/);
    expect(noticesOf(LIE)).toEqual([notice]);
    const management = { years: 1, procedures: { steady: { rule: 'constant-effort' } } };
    const { notices } = await run({ ...LIE, management, replicates: 2 });
    expect(notices).toContainEqual(expect.objectContaining({ notice, count: 1 }));
  });

  it("tells of Lie's error once in a whole search", async () => {
    const management = {
      years: 1,
      procedures: { steady: { rule: { type: 'constant-catch', catch: 1000 } } },
    };
    const study = {
      ...LIE,
      replicates: 2,
      management,
      tune: { setting: 'rule.catch', range: [100, 2000], statistic: 'mean_catch', goal: 500, tolerance: 1 },
      stress: {
        ranges: { 'management.procedures.steady.rule.catch': [900, 1100] },
        claims: { small: { procedure: 'steady', statistic: 'mean_catch', below: 2000 } },
        candidates: 0,
        batch: 10,
      },
    };
    for (const search of [tune, stress]) {
      const notices = [];
      const out = join(scratchFolder(), 'found');
      await search(study, { out, workers: 1, onNotice: (notice) => notices.push(notice) });
      expect(notices).toEqual([expect.stringMatching(/SSBMSY -8\.\d%/)]);
    }
  });

  it('tells of a fault that finer cells and steps would not shrink', () => {
    const folder = scratchFolder({
      'slow.mjs': `export default { name: 'slow', order: 2, splitting: 'strang',
        flux: ({ courant, below, above }) => 0.8 * courant * (courant > 0 ? below : above) };`,
    });
    expect(noticesOf({ ...dorado({ scheme: { module: './slow.mjs' } }), folder })).toEqual([
      expect.stringMatching(/MSY -\d\d/),
    ]);
  });

  it.each(PRESETS.map(({ name }) => name))('is silent for the preset %s', (preset) => {
    expect(noticesOf(preset)).toEqual([]);
  });
});

it
  .runIf(process.env.REQUIRE_SLOW)
  .each([...PRESETS.map(({ name }) => name), 'bigeye-self-test', 'dorado-bias'])(
  '%s has a numerical error under one per cent',
  { timeout: 120_000 },
  async (preset) => {
    expect((await verifyStudy(preset, { schemes: [] })).passed).toBe(true);
  },
);

describe('a folder from before the presets chose a scheme', () => {
  const STORED = resolve(import.meta.dirname, '../fixtures/format-1/fasst');
  const ssbOf = (folder) =>
    rowsOf(folder, 'history.csv').map(({ ssb }) => Number(Number(ssb).toPrecision(9)));

  it('replays, and runs again from its manifest, with the scheme that it had', async () => {
    const again = (await run(join(STORED, 'results/manifest.json'))).folder;
    expect(ssbOf(again)).toEqual(ssbOf(join(STORED, 'results')));
    for (const folder of [join(STORED, 'results'), again]) {
      const cells = await replay(folder, { replicate: 1 });
      expect(cells.map(({ projections }) => projections[0].matchesStored.trajectory)).toEqual([true, true]);
    }
  });

  it('is extended with the corrected scheme, and kept beside it', async () => {
    const out = scratchFolder(contentsOf(join(STORED, 'results')));
    const { manifest } = await run(join(STORED, 'scenario.yaml'), { out, replicates: 2, onNotice() {} });
    expect(manifest.cells[1].operatingModel.scheme.splitting).toBe('strang');
    expect(ssbOf(join(out, 'seatrial-0.1.0'))).toEqual(ssbOf(join(STORED, 'results')));
  });
});

it('gives the same FMSY and K however far the grid reaches beyond the fish', () => {
  const pointsOf = (to, asOf) =>
    referencePoints({
      operatingModel: { preset: 'bigeye', asOf, grid: { to, width: 5 }, history: { years: 1 } },
    })[0];
  const [low, high] = [260, 340].map((to) => pointsOf(to));
  expectRelative(high.fmsy, low.fmsy, 1e-3);
  expectRelative(high.K, low.K, 1e-3);
  expect(pointsOf(340, '0.1.0').fmsy / high.fmsy).toBeGreaterThan(1.05);
});
