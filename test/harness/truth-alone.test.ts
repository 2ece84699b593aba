import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deviation, mean, quantile } from 'd3-array';
import { expect, it } from 'vitest';
import { compare, replay, simulate, writeReport } from '../../dist/index.js';
import { mergeShards, runShard } from '../../dist/jobs/shards.js';
import { contentsOf, rowsOf, seatrial } from '../support/cli.js';
import { expectRelative, scratchFolder } from '../support/helpers.js';
import { PRODUCTION, run, stopAfter } from './support.js';

const ALONE = {
  name: 'alone',
  replicates: 12,
  operatingModel: { preset: 'swordfish-high', recruitment: { sd: 0.4 }, history: { firstYear: 1, years: 5 } },
  vary: { 'operatingModel.recruitment.steepness': [0.7, 0.9] },
};

/** In the second cell, some draws give a maturity that falls with age, which is refused. */
const FAILING = {
  ...ALONE,
  vary: {
    'operatingModel.maturity': [
      { type: 'logistic', a50: 3, a95: 5 },
      { type: 'logistic', a50: { uniform: [1, 5] }, a95: { uniform: [3.1, 7.1] } },
    ],
  },
};

const valuesOf = (rows, scenario, quantity, year) =>
  rows
    .filter((row) => row.scenario === scenario && row.quantity === quantity && row.year === year)
    .map(({ truth }) => Number(truth));

it("gives a production model's known reference points, and their difference in per cent", () => {
  const scenario = { ...PRODUCTION, estimators: undefined, vary: { 'operatingModel.K': [1000, 1250] } };
  const cwd = scratchFolder({ 'study.json': JSON.stringify(scenario) });
  const { status, stdout } = seatrial(cwd, 'run', 'study.json', '--out', 'out', '--workers', '1');
  expect(status).toBe(0);
  // MSY = cmax K.
  expect(stdout).toMatch(/cell +MSY \(t\) +%.*\n +1 +100 .*\n +2 +125 +\+25\.0 /);
  expect(stdout).toContain('None of 6 simulations failed.');
  const files = contentsOf(join(cwd, 'out'));
  expect(files['report.html']).toContain('+25.0');
  expect(Object.keys(files)).toEqual(
    expect.arrayContaining(['truth.csv', 'truth-summary.csv', 'figures/history-difference.svg']),
  );
  for (const name of Object.keys(files).filter((file) => !file.startsWith('.')))
    expect(files['.seatrial-files.json']).toContain(`"${name}"`);
});

it('stores what `simulate` gives, and summarises it', async () => {
  const { folder, truth } = await run(ALONE);
  const rows = rowsOf(folder, 'truth.csv');
  for (const { quantity, year, value } of (await simulate(ALONE, { scenario: 2, replicate: 3 })).truth)
    expect(valuesOf(rows, '2', quantity, String(year ?? ''))[2]).toBe(value);
  const [first, second] = ['1', '2'].map((scenario) => valuesOf(rows, scenario, 'recruits', '5'));
  const row = truth.find((own) => own.scenario === 2 && own.quantity === 'recruits' && own.year === 5);
  const ratio = mean(second) / mean(first);
  const expected = {
    mean: mean(second),
    mcse: deviation(second) / Math.sqrt(12),
    median: quantile(second, 0.5),
    q05: quantile(second, 0.05),
    q95: quantile(second, 0.95),
    n: 12,
    nFailed: 0,
    difference: ratio - 1,
    differenceMcse: deviation(second, (value, i) => value - ratio * first[i]) / Math.sqrt(12) / mean(first),
  };
  for (const [name, value] of Object.entries(expected)) expectRelative(row[name], value, 1e-9);
});

it('counts a failed simulation with its reason, and takes differences over the rest', async () => {
  const { folder, failures, truth } = await run(FAILING, { report: true });
  const drawn = rowsOf(folder, 'draws.csv');
  const [a50, a95] = ['a50', 'a95'].map((name) =>
    drawn.filter(({ setting }) => setting.endsWith(name)).map(({ value }) => Number(value)),
  );
  const fails = a50.map((age, i) => age > a95[i]);
  const [count, firstReplicate] = [fails.filter(Boolean).length, fails.indexOf(true) + 1];
  const message = expect.stringContaining('maturity must rise');
  expect(failures).toMatchObject([
    { scenario: 2, status: 'simulation-failed', count, firstReplicate, message },
  ]);
  const rows = rowsOf(folder, 'truth.csv');
  const paired = valuesOf(rows, '1', 'ssb', '5').filter((_, i) => !fails[i]);
  const row = truth.find((own) => own.scenario === 2 && own.quantity === 'ssb' && own.year === 5);
  expect(row).toMatchObject({ n: 12 - count, nFailed: count });
  expectRelative(row.difference, mean(valuesOf(rows, '2', 'ssb', '5')) / mean(paired) - 1, 1e-9);
  expect(contentsOf(folder)['report.html']).toContain(`${count} of 24 simulations failed.`);
  const [{ truth: again }] = await replay(folder, { scenario: 2, replicate: firstReplicate });
  expect(again).toEqual({ values: [], failure: message, matchesStored: true });
  expect(compare(folder, folder).passed).toBe(true);
});

it('gives the same bytes on two workers, resumed, topped up, merged and drawn again', async () => {
  const whole = contentsOf((await run(FAILING, { report: true })).folder);
  const [resumed, toppedUp, merged] = [scratchFolder(), scratchFolder(), scratchFolder()];
  await stopAfter(5, FAILING, { out: resumed });
  expect((await run(FAILING, { out: resumed, workers: 2, report: true })).computed).toBeLessThan(24);
  await run(FAILING, { out: toppedUp, replicates: 7, workers: 2 });
  expect((await run(FAILING, { out: toppedUp })).computed).toBe(10);
  await writeReport(toppedUp);
  const shards = [scratchFolder(), scratchFolder()];
  for (const [i, out] of shards.entries()) await runShard(FAILING, `${i + 1}/2`, { workers: 1, out });
  await mergeShards(shards, { out: merged });
  for (const folder of [resumed, toppedUp, merged]) expect(contentsOf(folder)).toEqual(whole);
});

it('keeps only the rows that are asked for, and replays them', async () => {
  const keep = { quantities: ['bmsy', 'ssb', 'sbb'], years: 'last' };
  const { folder, notices } = await run({ ...ALONE, keep }, { report: true });
  const kept = new Set(rowsOf(folder, 'truth.csv').map(({ quantity, year }) => `${quantity} ${year}`));
  expect([...kept]).toEqual(['bmsy ', 'ssb 5']);
  expect(notices[0].notice).toBe('keep names sbb, for which no simulation gave a row.');
  expect(contentsOf(folder)['report.html']).toContain('>BMSY (t)<');
  expect((await replay(folder, { replicate: 2 })).map(({ truth }) => truth.matchesStored)).toEqual([
    true,
    true,
  ]);
});

it('notices a changed or missing row', async () => {
  const [{ folder }, { folder: other }] = [await run(ALONE), await run(ALONE)];
  const file = join(folder, 'truth.csv');
  const text = readFileSync(file, 'utf8');
  writeFileSync(file, text.replace(/^1,2,msy,,/m, '1,2,msy,,1'));
  expect((await replay(folder, { replicate: 2 })).map(({ truth }) => truth.matchesStored)).toEqual([
    false,
    true,
  ]);
  await expect(run(ALONE, { out: folder, replicates: 13 })).rejects.toThrow(
    'do not give its truth-summary.csv',
  );
  writeFileSync(file, text.replace(/^2,12,.*\n/gm, ''));
  expect(() => compare(other, folder)).toThrow('expected the truth of scenario 2, replicate 12');
});

it('compares two such runs, and no other kind', async () => {
  const alone = async (K) =>
    (await run({ ...PRODUCTION, estimators: undefined, operatingModel: { ...PRODUCTION.operatingModel, K } }))
      .folder;
  const [a, b] = [await alone(1000), await alone(1250)];
  const { passed, results } = compare(a, b);
  expect(passed).toBe(false);
  const msy = results.find(({ quantity }) => quantity === 'msy');
  expect(msy.verdict).toBe('moved');
  expectRelative(msy.meanChange, 25, 1e-6);
  const { folder } = await run(PRODUCTION);
  expect(() => compare(a, folder)).toThrow('ran the truth alone');
});

it('leaves none of its tables in a folder that another kind of run takes over', async () => {
  const { folder } = await run(ALONE);
  await run(PRODUCTION, { out: folder, force: true });
  expect(contentsOf(folder)).toEqual(contentsOf((await run(PRODUCTION)).folder));
});

it('refuses a grid in which only some cells have an estimator', async () => {
  const vary = { 'estimators.schaefer': [{ type: 'pella-tomlinson' }, null] };
  await expect(run({ ...PRODUCTION, vary })).rejects.toThrow(
    'cell 2: estimators: expected at least one, since other cells have an estimator',
  );
});
