import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { replay, writeReport } from '../../dist/index.js';
import { contentsOf, rowsOf } from '../support/cli.js';
import { scratchFolder } from '../support/helpers.js';
import { PRODUCTION, run, stopAfter } from './support.js';

it('replaces a run only by one that reproduces it', async () => {
  const { folder: out } = await run(PRODUCTION);
  const before = contentsOf(out);
  await expect(run(PRODUCTION, { out, seed: 2 })).rejects.toThrow('holds a run with seed 1 (this has 2)');
  await expect(run(PRODUCTION, { out, replicates: 2 })).rejects.toThrow('3 replicates (this has 2)');
  await expect(run(PRODUCTION, { out, set: { 'operatingModel.K': 5 } })).rejects.toThrow(
    'operatingModel.K = 1000 (this has 5)',
  );
  expect(contentsOf(out)).toEqual(before);
  await run(PRODUCTION, { out, replicates: 4 });
  expect(rowsOf(out, 'fits.csv')).toHaveLength(4);
});

it('refuses to replace tables that no run wrote', async () => {
  await expect(run(PRODUCTION, { out: scratchFolder({ 'fits.csv': 'mine' }) })).rejects.toThrow(
    'holds fits.csv, but no finished run',
  );
});

it("when forced, leaves none of the old run's figures and all of the user's files", async () => {
  const out = scratchFolder();
  await run(PRODUCTION, { out, report: true });
  writeFileSync(join(out, 'figures', 'mine.svg'), '');
  await run(PRODUCTION, { out, seed: 2, force: true });
  expect(readdirSync(join(out, 'figures'))).toEqual(['mine.svg']);
  expect(readdirSync(out)).not.toContain('report.html');
});

it('leaves the old run whole until a forced one is', async () => {
  const { folder: out } = await run(PRODUCTION);
  const before = contentsOf(out);
  delete before['.seatrial-files.json'];
  await stopAfter(1, PRODUCTION, { out, seed: 2, force: true });
  expect(contentsOf(out)).toMatchObject(before);
  expect((await run(PRODUCTION, { out, seed: 2, force: true })).computed).toBe(2);
});

it('notices a folder that was edited', async () => {
  const contents = contentsOf((await run(PRODUCTION)).folder);
  const edited = (file, from, to) => scratchFolder({ ...contents, [file]: contents[file].replace(from, to) });
  const [{ fits }] = await replay(edited('fits.csv', 'converged,', 'converged,1'), { replicate: 1 });
  expect(fits[0].matchesStored).toBe(false);
  await expect(writeReport(edited('scenarios.csv', '1', '2'))).rejects.toThrow('expected scenarios 1 to 1');
  await expect(writeReport(edited('bias.csv', '\n1,', '\nx,'))).rejects.toThrow(
    'bias.csv:2: scenario: expected a number',
  );
  await expect(
    writeReport(edited('manifest.json', '"formatVersion": 1', '"formatVersion": 2')),
  ).rejects.toThrow('written by a later seatrial');
});
