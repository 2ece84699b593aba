import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { simulate } from '../../dist/index.js';
import { PRODUCTION } from '../harness/support.js';
import { rowsOf, seatrial } from '../support/cli.js';
import { expectRelative, scratchFolder } from '../support/helpers.js';

const STUDY = { 'study.json': JSON.stringify(PRODUCTION, null, 1) };
const jsonLines = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

it('runs a copy of the built-in study, with results on standard output and progress on standard error', () => {
  const folder = scratchFolder();
  expect(seatrial(folder, 'list').stdout).toContain('swordfish-bias');
  expect(seatrial(folder, 'init', 'swordfish-bias').status).toBe(0);
  const { status, stdout, stderr } = seatrial(
    folder,
    'run',
    'swordfish-bias.yaml',
    '--replicates=1',
    '--workers=1',
    '--no-report',
  );
  expect(status).toBe(0);
  expect(stdout).toContain('Tables: results/my-swordfish-bias');
  expect(stderr).toContain('8/8 replicates');
  expect(stderr).not.toContain('\u001b');
  expect(rowsOf(folder, 'results/my-swordfish-bias/fits.csv')).toHaveLength(32);
});

it('fits many data sets in order, going on past one that is refused', () => {
  const folder = scratchFolder(STUDY);
  expect(seatrial(folder, 'simulate', 'study.json', '--replicate=1', '--out=one').status).toBe(0);
  simulate(PRODUCTION, { replicate: 1, set: { 'operatingModel.K': 50 }, out: join(folder, 'two') });
  const flags = ['--json', '--no-se', '--workers=2', '--out=fits'];
  const { status, stdout, stderr } = seatrial(
    folder,
    'fit',
    'pella-tomlinson',
    'one',
    'absent',
    'two',
    ...flags,
  );
  expect(status).toBe(2);
  expect(stderr).toContain('error: absent: no such file or folder');
  expect(stderr).toContain('notice: two: Settings are from two/pella-tomlinson.yaml');
  const [one, two] = jsonLines(stdout);
  expectRelative(one.quantities.K.estimate, 1000, 0.03);
  expectRelative(two.quantities.K.estimate, 50, 0.03);
  expect(one.quantities.K).not.toHaveProperty('se');
  expect(rowsOf(folder, 'fits/estimates.csv').filter(({ quantity }) => quantity === 'K')).toMatchObject([
    { data: 'one', estimate: String(one.quantities.K.estimate), se: '' },
    { data: 'two', estimate: String(two.quantities.K.estimate), se: '' },
  ]);
});

it('exits 1 and says so when a fit does not converge', () => {
  const rising = [1, 2, 3, 4, 5, 6, 7, 8].map((year) => `${year},${10 * year},${year + (year % 2) / 4}`);
  const folder = scratchFolder({ 'stock.csv': ['year,catch,cpue', ...rising].join('\n') });
  const { status, stdout } = seatrial(folder, 'fit', 'pella-tomlinson', 'stock.csv');
  expect(status).toBe(1);
  expect(stdout).toContain('do not rely on these numbers');
});

it('gives reference points under repeated overrides of one map', () => {
  const sets = ['--set', 'operatingModel={K: 200}', '--set', 'operatingModel={cmax: 0.05}'];
  const { stdout } = seatrial(scratchFolder(STUDY), 'reference-points', 'study.json', '--json', ...sets);
  expect(jsonLines(stdout)).toMatchObject([{ K: 200, msy: expect.closeTo(10, 8) }]);
});

it.each([
  ['run bad.yaml', 'bad.yaml:3: operatingModel.recruitmnt: unknown key. Did you mean "recruitment"?'],
  ['run swordfish-bais', 'Did you mean "swordfish-bias"?'],
  ['run study.json --replicates 0', "'--replicates <n>' argument '0' is invalid"],
  [
    'run study.json --set vary.operatingModel.K=[1,-1]',
    'operatingModel.K: expected a number above 0, got -1',
  ],
  ['run study.json --set estimators.schaefer={shape:1}', '--set estimators.schaefer: "shape:1" has no value'],
  ['run study.json --out bad.yaml/within', 'bad.yaml: expected a folder to write to, found a file'],
  ['simulate study.json --replicate 1 --out=', 'out: expected the name of a folder'],
  [
    'simulate swordfish-bias --replicate 1 --out new --set operatingModel.recruitment.r0=1e308',
    'swordfish-bias',
  ],
  ['fit pella-tomlinson . --settings bad.yaml', 'bad.yaml:1: operatingModel: unknown key'],
  ['replay . --replicate 1', 'found no manifest.json'],
  ['init swordfish-bias --out bad.yaml', 'bad.yaml already exists'],
])('refuses `%s` before it writes anything', (words, message) => {
  const folder = scratchFolder({
    ...STUDY,
    'bad.yaml': 'operatingModel:\n  preset: swordfish-low\n  recruitmnt: {}\n',
  });
  const { status, stdout, stderr } = seatrial(folder, ...words.split(' '));
  expect(stderr).toContain(message);
  expect(stderr).toMatch(/^(error: .*\n)+$/);
  expect([status, stdout]).toEqual([2, '']);
  expect(readdirSync(folder).sort()).toEqual(['bad.yaml', 'study.json']);
});
