import { execFileSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/helpers.js';

const ROOT = resolve(import.meta.dirname, '../..');

const CONSUMER = `
import { fit, runStudy, simulate, type DataSet, type FinishedRun } from 'seatrial';

const data: DataSet = simulate('swordfish-bias', { replicate: 1 }).data;
const msy: number = fit('pella-tomlinson', data, { settings: { preset: 'implied-high' } }).quantities.msy.estimate;
const run: FinishedRun = await runStudy('swordfish-bias', { replicates: 2, workers: 2, out: 'library' });
// @ts-expect-error The options are typed, not \`any\`.
const wrong: Parameters<typeof runStudy>[1] = { replicates: 'two' };
console.log(msy > 0, run.cells.length, typeof wrong);
`;

function packed() {
  const folder = scratchFolder();
  execFileSync('npm', ['pack', '--pack-destination', folder], { cwd: ROOT, stdio: 'pipe' });
  return join(folder, readdirSync(folder)[0]);
}

// These install from the registry, so only CI runs them.
describe.skipIf(!process.env.REQUIRE_SLOW)('installed outside the checkout', () => {
  test.each([
    ['npm pack', packed],
    ['a git URL', () => `git+${pathToFileURL(ROOT).href}`],
  ])('from %s, it runs a study with workers and its types resolve', { timeout: 900_000 }, (_, source) => {
    const folder = scratchFolder({ 'package.json': '{ "type": "module", "private": true }' });
    const run = (program, ...words) =>
      execFileSync(program, words, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
    run('npm', 'install', '--no-audit', '--no-fund', source());
    expect(
      run('npx', '--no', 'seatrial', 'run', 'swordfish-mse', '--replicates', '2', '--workers', '2'),
    ).toContain('report.html');
    writeFileSync(join(folder, 'consumer.ts'), CONSUMER);
    run(
      process.execPath,
      join(ROOT, 'node_modules/typescript/bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2023',
      'consumer.ts',
    );
    expect(run(process.execPath, 'consumer.js')).toBe('true 8 object\n');
  });
});
