import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { writeReport } from '../../dist/index.js';
import { COMMAND, contentsOf } from '../support/cli.js';
import { scratchFolder } from '../support/helpers.js';
import { MANAGED, MIXED, PRODUCTION, run, stopAfter, until } from './support.js';

const plain = async (scenario, options = {}) => contentsOf((await run(scenario, options)).folder);
const inSide = (out, start) =>
  (fs.existsSync(join(out, 'unfinished')) ? fs.readdirSync(join(out, 'unfinished')) : [])
    .filter((name) => name.startsWith(start))
    .map((name) => join(out, 'unfinished', name));
const batchesIn = (out) =>
  inSide(out, 'part-')
    .map((part) => join(part, 'journal'))
    .flatMap((file) => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8').split('\n').slice(1) : []))
    .length;

// These start many workers and processes.
const slowIt = it.runIf(process.env.REQUIRE_SLOW);

slowIt.each([
  ['bias', { ...MIXED, replicates: 12 }],
  ['management', MANAGED],
])('resumes and tops up a %s study to the bytes of a plain run', async (_, scenario) => {
  const out = scratchFolder();
  await stopAfter(1, scenario, { out, replicates: 5 });
  expect((await run(scenario, { out, replicates: 7 })).computed).toBe(13);
  await stopAfter(15, scenario, { out });
  expect((await run(scenario, { out, workers: 2 })).computed).toBe(9);
  expect((await run(scenario, { out, report: true })).computed).toBe(0);
  expect(contentsOf(out)).toEqual(await plain(scenario, { report: true }));
  expect(fs.readdirSync(out)).not.toContain('unfinished');
});

slowIt('keeps out of a live run, and resumes after Ctrl-C, kill -9 and a full disk', async () => {
  const scenario = { ...PRODUCTION, replicates: 1000 };
  const cwd = scratchFolder({ 'long.json': JSON.stringify(scenario) });
  const out = join(cwd, 'results', 'production');
  const words = [COMMAND, 'run', 'long.json', '--workers', '1', '--no-report'];
  const full = spawnSync('sh', ['-c', 'ulimit -f 100; exec "$@"', 'sh', process.execPath, ...words], {
    cwd,
  });
  expect([full.status, String(full.stderr)]).toEqual([2, expect.stringContaining('estimates.csv')]);
  for (const signal of ['SIGINT', 'SIGKILL']) {
    const before = batchesIn(out);
    const child = spawn(process.execPath, words, { cwd });
    onTestFinished(() => void child.kill('SIGKILL'));
    await until(() => batchesIn(out) > before);
    child.kill('SIGSTOP');
    await expect(run(scenario, { out, force: true })).rejects.toThrow(`written by process ${child.pid}`);
    child.kill(signal);
    child.kill('SIGCONT');
    await once(child, 'exit');
  }
  await expect(writeReport(out)).rejects.toThrow('expected the folder of a finished run');
  expect((await run(scenario, { out })).computed).toBeLessThan(998);
  expect(contentsOf(out)).toEqual(await plain(scenario));
});

it.each([
  ['journal', (text) => text.slice(0, -9)],
  ['estimates.csv', (text) => text.slice(0, -9)],
  ['estimates.csv', (text) => `${text.slice(0, -900)}${'\0'.repeat(512)}${text.slice(-388)}`],
])('computes again the batch whose %s was torn', async (name, tear) => {
  const out = scratchFolder();
  await stopAfter(1, PRODUCTION, { out });
  const file = join(inSide(out, 'part-')[0], name);
  fs.writeFileSync(file, tear(fs.readFileSync(file, 'utf8')));
  expect((await run(PRODUCTION, { out })).computed).toBe(3);
  expect(contentsOf(out)).toEqual(await plain(PRODUCTION));
});

it('completes a run that was killed while its files were moving into place', async () => {
  const whole = await plain(PRODUCTION);
  const place = (name) => (name === 'fits.csv' ? name : join('unfinished', 'ready', name));
  const out = scratchFolder(
    Object.fromEntries(
      Object.entries(whole).flatMap(([name, text]) => (name.startsWith('.') ? [] : [[place(name), text]])),
    ),
  );
  expect((await run(PRODUCTION, { out })).computed).toBe(0);
  expect(contentsOf(out)).toEqual(whole);
});

it('names what differs from an unfinished run, and drops it only when forced', async () => {
  const out = scratchFolder();
  await stopAfter(2, PRODUCTION, { out });
  const before = contentsOf(out);
  const refuses = (options, text) => expect(run(PRODUCTION, { out, ...options })).rejects.toThrow(text);
  await refuses({ seed: 2 }, 'an unfinished run with seed 1 (this has 2)');
  await refuses({ set: { 'operatingModel.K': 5 } }, 'operatingModel.K = 1000 (this has 5)');
  await refuses({ set: { 'keep.years': 'last' } }, 'keep = none');
  await refuses({ replicates: 1 }, /has reached \d replicates \(this has 1\)/);
  expect(contentsOf(out)).toEqual(before);
  const plan = join(out, 'unfinished', 'run.json');
  fs.writeFileSync(
    plan,
    before['unfinished/run.json'].replace(/"productVersion":"[^"]*"/, '"productVersion":"99.0.0"'),
  );
  await refuses({}, 'seatrial 99.0.0');
  expect((await run(PRODUCTION, { out, force: true })).computed).toBe(3);
});

it('refuses to top up rows that were edited', async () => {
  const whole = await plain(PRODUCTION);
  const out = scratchFolder({
    ...whole,
    'estimates.csv': whole['estimates.csv'].replace(',K,,1000,', ',K,,1000,1'),
  });
  await expect(run(PRODUCTION, { out, replicates: 4 })).rejects.toThrow('its rows do not give its bias.csv');
});

it("heeds another host's lock while its heart beats", async () => {
  const out = scratchFolder({ 'unfinished/lock-a': JSON.stringify({ host: 'node7', process: process.pid }) });
  await expect(run(PRODUCTION, { out })).rejects.toThrow(`process ${process.pid} on node7`);
  fs.utimesSync(inSide(out, 'lock-')[0], 0, 0);
  await run(PRODUCTION, { out });
});

it.runIf(process.platform === 'linux')('sees through a reused process id', async () => {
  const out = scratchFolder();
  let lock;
  await run(PRODUCTION, { out, onProgress: () => (lock = fs.readFileSync(inSide(out, 'lock-')[0], 'utf8')) });
  await expect(run(PRODUCTION, { out: scratchFolder({ 'unfinished/lock-a': lock }) })).rejects.toThrow(
    'written by',
  );
  const earlier = JSON.stringify({ ...JSON.parse(lock), started: '1' });
  await run(PRODUCTION, { out: scratchFolder({ 'unfinished/lock-a': earlier }) });
});

it('goes on beside other files in a folder named unfinished', async () => {
  const out = scratchFolder({ 'unfinished/thesis.txt': 'mine' });
  await run(PRODUCTION, { out, force: true });
  expect(contentsOf(out)).toEqual({ ...(await plain(PRODUCTION)), 'unfinished/thesis.txt': 'mine' });
});
