import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { simulate } from '../../dist/index.js';
import { contentsOf, rowsOf } from '../support/cli.js';
import { scratchFolder } from '../support/helpers.js';
import { PRODUCTION, run } from './support.js';

const BASE = {
  ...PRODUCTION,
  replicates: 12,
  operatingModel: { ...PRODUCTION.operatingModel, K: { uniform: [900, 1100] } },
  management: { years: 2, procedures: { fixed: { rule: { type: 'constant-catch', catch: 50 } } } },
};

/** A study with an estimator that does this in replicate 7. */
function studyThat(misdeed) {
  const { value } = simulate(BASE, { replicate: 7 }).data.index[0];
  const folder = scratchFolder({
    'wild.js': `export default (data) => {
      if (data.index[0].value === ${value}) { ${misdeed} }
      return { status: 'converged', quantities: { msy: { estimate: 90 } } };
    };`,
    'study.json': JSON.stringify({
      ...BASE,
      estimators: { ...BASE.estimators, wild: { module: './wild.js' } },
    }),
  });
  return join(folder, 'study.json');
}

// These wait for workers to die and start again.
const slowIt = it.runIf(process.env.REQUIRE_SLOW);

slowIt.each([
  ['exits', 'process.reallyExit(3);', 'exited with code 3'],
  ['is killed', "process.kill(process.pid, 'SIGKILL');", 'SIGKILL'],
  ['runs out of memory', 'for (const all = []; ; ) all.push(new Array(1e6).fill(0.5));', 'out of memory'],
])('loses only its own replicate to a worker that %s', async (_, misdeed, reason) => {
  vi.stubEnv('NODE_OPTIONS', '--max-old-space-size=128');
  onTestFinished(() => void vi.unstubAllEnvs());
  const { folder, management } = await run(studyThat(misdeed));
  const fits = rowsOf(folder, 'fits.csv');
  expect(fits).toHaveLength(24);
  expect(fits.filter(({ status }) => status !== 'converged')).toMatchObject(
    Array(2).fill({ replicate: '7', status: 'error', message: expect.stringContaining(reason) }),
  );
  expect(rowsOf(folder, 'failures.csv')).toMatchObject(
    ['error', 'error', 'projection-failed'].map((status) => ({ status, count: '1', first_replicate: '7' })),
  );
  expect(new Set(rowsOf(folder, 'bias.csv').map((row) => row.n_failed))).toEqual(new Set(['1']));
  expect(new Set(management.performance.map((row) => row.nFailed))).toEqual(new Set([1]));
  expect(rowsOf(folder, 'draws.csv')).toHaveLength(12);
});

it('loses only its own fit to a call that hangs', async () => {
  const { folder } = await run(studyThat('for (;;);'), { timeout: 2, workers: 2 });
  expect(rowsOf(folder, 'fits.csv')).toHaveLength(24);
  expect(rowsOf(folder, 'failures.csv')).toMatchObject([
    {
      estimator: 'wild',
      status: 'error',
      count: '1',
      first_replicate: '7',
      message: './wild.js: fit failed: it took more than the limit of 2 s',
    },
  ]);
});

slowIt('loses the replicates of built-in code that overrun', async () => {
  const { folder } = await run('swordfish-mse', {
    replicates: 1,
    timeout: 0.001,
    set: { vary: null, 'management.years': 500, 'management.interval': 1 },
  });
  expect(rowsOf(folder, 'fits.csv')[0].message).toMatch(/lost: it took more than the limit of 0.001 s/);
});

slowIt('reads a lost replicate back when the run is topped up', async () => {
  const study = studyThat('process.reallyExit(3);');
  const { folder: out } = await run(study, { replicates: 8 });
  await run(study, { out });
  expect(contentsOf(out)).toEqual(contentsOf((await run(study)).folder));
});

it('stops rather than start a new worker on a module that was edited', async () => {
  const study = studyThat(
    "require('node:fs').appendFileSync(__filename, '// edited'); process.reallyExit(3);",
  );
  await expect(run(study)).rejects.toThrow('has changed during the run');
});

it('refuses a time limit that is none', async () => {
  await expect(run(PRODUCTION, { timeout: NaN })).rejects.toThrow('timeout: expected seconds');
});
