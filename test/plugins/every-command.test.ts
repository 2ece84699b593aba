// Users' code meets the same conditions under each command.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { fit, replay, simulate, stress, tune } from '../../dist/index.js';
import { fitEach } from '../../dist/jobs/fit-each.js';
import { PRODUCTION, run, until } from '../harness/support.js';
import { COMMAND, rowsOf, seatrial } from '../support/cli.js';
import { scratchFolder } from '../support/helpers.js';

const slowIt = it.runIf(process.env.REQUIRE_SLOW);
const posixIt = it.skipIf(process.platform === 'win32');
const DATA = 'year,catch,cpue\n2001,100,1\n2002,120,0.9\n2003,110,0.8\n';
const report = (msy) => `({ status: 'converged', quantities: { msy: { estimate: ${msy} } } })`;
const withEstimator = (files, mine = { module: 'mine.mjs' }) => ({
  ...PRODUCTION,
  folder: scratchFolder(files),
  estimators: { mine },
});

async function fitsOf(type, paths, options) {
  const fits = [];
  for await (const each of fitEach(type, paths, options)) fits.push(each);
  return fits;
}

/** A rule that misbehaves in some years of the replicates with a high first index, beside one that never does. */
function managed(misdeed, years) {
  const rule = `module.exports = { settings: { share: 1, wild: true }, advise({ year, data }, { share, wild }) {
    if (wild && ${JSON.stringify(years)}.includes(year) && data.index[0].value > 1000 * Math.exp(-0.02)) { ${misdeed} }
    return share * 50;
  } };`;
  const procedures = {
    mine: { rule: { module: 'rule.cjs' } },
    tame: { rule: { module: 'rule.cjs', wild: false } },
  };
  return {
    ...PRODUCTION,
    replicates: 2,
    folder: scratchFolder({ 'rule.cjs': rule }),
    estimators: {},
    management: { years: 4, procedures },
    tune: {
      procedure: 'mine',
      setting: 'rule.share',
      range: [0.5, 1],
      statistic: 'catch_msy',
      goal: 0.25,
      tolerance: 1,
    },
  };
}

const MISDEEDS = {
  throws: 'throw new Error("quota exceeded");',
  exits: 'process.exit(0);',
  moves: 'process.chdir(__dirname);',
  draws: 'return Math.random();',
  'returns nonsense': 'return NaN;',
};

it('gives a rule the same figures, fallbacks and reasons under run, replay and tune', async () => {
  const property = fc.asyncProperty(
    fc.constantFrom(...Object.values(MISDEEDS)),
    fc.subarray([31, 32, 33, 34], { minLength: 1 }),
    fc.integer({ min: 1, max: 1000 }),
    fc.integer({ min: 1, max: 2 }),
    async (misdeed, years, seed, workers) => {
      const study = { ...managed(misdeed, years), seed };
      const { folder, management, failures } = await run(study);
      const stored = (name) =>
        management.performance.find((row) => row.procedure === 'mine' && row.statistic === name).estimate;
      const tuning = await tune(study, { workers, out: join(folder, 'tuned.yaml') });
      expect(tuning.trials[1]).toMatchObject({
        value: 1,
        estimate: stored('catch_msy'),
        fallbackRate: stored('fallback_rate'),
      });
      if (failures.length > 0) expect(tuning.failures.firstFallback).toBe(failures[0].message);
      const [{ projections }] = await replay(folder, { replicate: 1 });
      expect(projections.map(({ matchesStored }) => matchesStored)).toEqual(
        Array(2).fill({ decisions: true, trajectory: true }),
      );
    },
  );
  await fc.assert(property, { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 34) });
});

describe('a call that hangs', () => {
  const fallbacksOf = (folder) =>
    rowsOf(folder, 'decisions.csv').flatMap(({ procedure, year, status, message }) =>
      status === 'error' ? `${procedure} ${year} ${message}` : [],
    );
  const always = (study) => ({
    ...study,
    replicates: 1,
    observation: { indices: { cpue: { cv: 0.01, catchability: 10 } } },
  });

  slowIt('is a fallback of that decision alone, under run, replay and tune', async () => {
    const study = always(managed('for (;;);', [31, 33]));
    const { folder } = await run(study, { timeout: 1 });
    const reason = 'rule.cjs: advise failed: it took more than the limit of 1 s';
    expect(fallbacksOf(folder)).toEqual([`mine 31 ${reason}`, `mine 33 ${reason}`]);
    const [{ projections }] = await replay(folder, { replicate: 1, timeout: 1 });
    expect(projections[0].matchesStored.decisions).toBe(true);
    const { trials, failures } = await tune(study, { timeout: 1, out: join(folder, 'tuned.yaml') });
    expect(trials.map(({ fallbackRate }) => fallbackRate)).toEqual([0.5, 0.5]);
    expect(failures).toMatchObject({
      attempts: 3,
      failed: 0,
      decisions: 12,
      fallbacks: 6,
      firstFallback: reason,
    });
  });

  slowIt('is given up after two in a row', async () => {
    const { folder } = await run(always(managed('for (;;);', [31, 32])), { timeout: 1 });
    expect(fallbacksOf(folder).map((line) => line.endsWith('not called again'))).toEqual([
      false,
      false,
      true,
      true,
    ]);
  });

  posixIt('fails its own data set under fit, and what it started is ended', async () => {
    const folder = scratchFolder({
      'a.csv': DATA,
      'b.csv': DATA.replace('100', '7'),
      'mine.cjs': `module.exports = (data) => {
        if (data.catch[0].catch === 100)
          require('node:child_process').execSync('while :; do echo >> beats; sleep 0.05; done', { cwd: __dirname });
        return ${report(5)};
      };`,
    });
    const fits = await fitsOf(join(folder, 'mine.cjs'), [join(folder, 'a.csv'), join(folder, 'b.csv')], {
      timeout: 1,
    });
    expect(fits).toMatchObject([
      { status: 'error', message: expect.stringContaining('limit of 1 s') },
      { status: 'converged' },
    ]);
    const beats = () => readFileSync(join(folder, 'beats'), 'utf8');
    const before = beats();
    spawnSync('sleep', ['0.3']);
    expect(beats()).toBe(before);
  });

  it('is refused by name if it checks the settings', async () => {
    const study = withEstimator(
      { 'mine.cjs': 'module.exports = { fit() {}, check() { for (;;); } };' },
      { module: 'mine.cjs' },
    );
    await expect(run(study, { timeout: 0.2 })).rejects.toThrow(
      'mine.cjs: check failed: it took more than the limit of 0.2 s',
    );
  });
});

slowIt('shows the failed fits behind a stress test', async () => {
  const fails = `export default (data) => { process.chdir('.'); if (data.index[0].value > 1000) throw new Error('too high'); return ${report(100)}; };`;
  const claims = { close: { estimator: 'mine', quantity: 'msy', statistic: 'relative_bias', below: 5 } };
  const study = {
    ...withEstimator({ 'mine.mjs': fails }),
    stress: { ranges: { 'operatingModel.cmax': [0.05, 0.2] }, claims, candidates: 0, batch: 10 },
  };
  const { findings, folder } = await stress(study, { workers: 2, out: scratchFolder() });
  const { bias } = await run(study, { replicates: 40 });
  expect(findings[0].base.nFailed).toBe(bias[0].nFailed);
  expect(readFileSync(join(folder, 'report.html'), 'utf8')).toMatch(
    /[1-9]\d* of \d+ fits failed \(\d+%\). The first: mine.mjs: fit failed: too high/,
  );
});

it('refuses a Math.random that was kept while loading, but lets the loading use it', async () => {
  const files = {
    'mine.mjs': `const source = Math.random; source(); export default () => ${report('source()')};`,
  };
  const { failures } = await run(withEstimator(files));
  expect(failures).toMatchObject([{ count: 3, message: expect.stringContaining('it called Math.random') }]);
});

describe('a top-level await', () => {
  const files = {
    'mine.mjs': `import { msy } from './prior.mjs'; export default () => ${report('msy')};`,
    'prior.mjs': `import { readFile } from 'node:fs/promises';
      import { factor } from './factor.ts';
      export let msy = 1;
      try { msy = factor * JSON.parse(await readFile(new URL('./prior.json', import.meta.url), 'utf8')); } catch {}`,
    'factor.ts': 'export const factor: number = 3;',
    'prior.json': '7',
    'a.csv': DATA,
  };

  it('is waited for, in an import too, whose edits are seen', async () => {
    const study = withEstimator(files);
    const { folder, manifest } = await run(study);
    expect(rowsOf(folder, 'estimates.csv').map(({ estimate }) => estimate)).toEqual(['21', '21', '21']);
    writeFileSync(join(study.folder, 'factor.ts'), 'export const factor: number = 2;');
    const edited = await run(study, { replicates: 1 });
    expect(edited.manifest.cells[0].estimators.mine.sha256).not.toBe(
      manifest.cells[0].estimators.mine.sha256,
    );
    const [{ quantities }] = await fitsOf(join(study.folder, 'mine.mjs'), [join(study.folder, 'a.csv')], {});
    expect(quantities.msy.estimate).toBe(14);
  });

  it('is named by the synchronous functions, and its own error is passed on', async () => {
    const study = withEstimator({ ...files, 'bad.mjs': 'await Promise.reject(new Error("no table"));' });
    expect(() => simulate(study, { replicate: 1 })).toThrow(/top-level await/);
    expect(() => fit(join(study.folder, 'mine.mjs'), join(study.folder, 'a.csv'))).toThrow(/top-level await/);
    await expect(run({ ...study, estimators: { mine: { module: 'bad.mjs' } } })).rejects.toThrow(
      'estimators.mine.module: bad.mjs: cannot be loaded: no table',
    );
  });
});

describe('a fault of the machine', () => {
  const command = { type: 'command', command: [process.execPath, 'assess.cjs'] };
  const printing = `console.log(JSON.stringify(${report(100)}));`;

  it('stops the run, and stores nothing', async () => {
    const [study, out] = [
      { ...withEstimator({ 'assess.cjs': printing }, command), replicates: 1 },
      scratchFolder(),
    ];
    for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, join(out, 'absent'));
    await expect(run(study, { out })).rejects.toThrow('fault of the machine');
    vi.unstubAllEnvs();
    expect(await run(study, { out })).toMatchObject({ computed: 1, failures: [] });
  });

  it('is no fallback either', async () => {
    const study = managed('throw new Error("ENOSPC: no space left on device, write");', [33]);
    await expect(run(study, { replicates: 10 })).rejects.toThrow(
      /advise failed: ENOSPC.*\n.*fault of the machine/,
    );
  });

  posixIt('includes a kill, after which the program is tried again', async () => {
    const killedOnce = `const fs = require('node:fs');
      if (!fs.existsSync('killed')) { fs.writeFileSync('killed', ''); process.kill(process.pid, 'SIGKILL'); }`;
    const study = withEstimator({ 'assess.cjs': killedOnce + printing }, command);
    expect((await run(study, { replicates: 1 })).failures).toEqual([]);
    expect(existsSync(join(study.folder, 'killed'))).toBe(true);
  });
});

describe('the command', () => {
  const project = (module) =>
    scratchFolder({
      'mine.mjs': module,
      'study.json': JSON.stringify({ ...PRODUCTION, estimators: { mine: { module: 'mine.mjs' } } }),
    });

  it('ends, with its results where they belong, whatever a module leaves open or where it moves', () => {
    const folder = project(
      `setInterval(() => console.log('tick'), 5); process.chdir('..'); export default () => ${report(1)};`,
    );
    const { status, stdout } = seatrial(
      folder,
      'run',
      'study.json',
      '--no-report',
      '--workers',
      '1',
      '--out',
      'out',
    );
    expect([status, stdout.includes('tick')]).toEqual([0, false]);
    expect(rowsOf(folder, 'out/fits.csv')).toHaveLength(3);
  });

  posixIt('outlives a hangup if it has no terminal', async () => {
    const folder = project(`import fs from 'node:fs';
      export default () => { fs.appendFileSync('calls', '.'); while (!fs.existsSync('go')); return ${report(1)}; };`);
    const words = [COMMAND, 'run', 'study.json', '--no-report', '--workers', '1', '--out', 'out'];
    const child = spawn(process.execPath, words, { cwd: folder, stdio: 'ignore', detached: true });
    await until(() => existsSync(join(folder, 'calls')));
    process.kill(-child.pid, 'SIGHUP');
    writeFileSync(join(folder, 'go'), '');
    expect(await once(child, 'exit')).toEqual([0, null]);
    expect(readFileSync(join(folder, 'calls'), 'utf8')).toBe('...');
  });
});
