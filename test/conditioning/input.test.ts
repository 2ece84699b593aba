import { appendFileSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { conditioningFit } from '../../src/scenarios/conditioning-fit.js';
import { loadStudy } from '../../src/scenarios/load-study.js';
import { SETTINGS, smallStock } from '../estimators/catchem/support.js';
import { rowsOf, seatrial } from '../support/cli.js';
import { scratchFolder } from '../support/helpers.js';
import { PUBLIC_DATA, withoutPublicData } from '../support/public-data.js';
import { conditioned, FIT_SETTINGS, folderWith, MODEL } from './support.js';

test.each([
  [{ data: 'nowhere' }, /operatingModel.data: .*nowhere/],
  [{ settings: 'none.yaml' }, /operatingModel.settings: .*none.yaml/],
  [{ settings: { naturalMortalty: 0.2 } }, /operatingModel.settings.naturalMortalty: unknown key/],
  [{ recruitment: { r0: 1e5 } }, /recruitment.r0: unknown key/],
  [{ hold: ['ln numbers 2000 age 6'] }, /hold: "ln numbers 2000 age 6" is no parameter/],
  [{ maxF: 0.1 }, /maxF: is below the F of .* in 2000/],
  [
    { changes: { early: { setting: 'naturalMortality', from: 2015, factor: 2 } } },
    /after the fitted history/,
  ],
])('refuses %j', (model, message) => {
  expect(() => conditioned(folderWith(), model)).toThrow(message);
});

test('needs the biology that the fit does not have', () => {
  expect(() => conditioned(folderWith(undefined, SETTINGS))).toThrow(
    /mass: missing[^]*maturity: missing[^]*steepness: missing/,
  );
});

test('refuses a fit that does not converge', () => {
  const { data } = smallStock();
  const ages = data.ages.filter(({ year }) => year < 2003);
  const settings = { ...FIT_SETTINGS, fleets: undefined, unsampledCohortSd: 'none' };
  const folder = folderWith({ ...data, ages, index: data.index.filter(({ year }) => year < 2003) }, settings);
  expect(() => conditioned(folder)).toThrow(/did not converge/);
});

test('refuses by name any other parameter that the fit barely knows, until it is held', () => {
  const { data } = smallStock();
  const isLost = ({ year, fleet }) => year === 2015 && fleet === 'net';
  const catches = data.catch.map((row) => (isLost(row) ? { ...row, catch: 'NA' } : row));
  const folder = folderWith({ ...data, catch: catches }, { ...FIT_SETTINGS, missingCatchSd: 3 });
  expect(() => conditioned(folder)).toThrow(/barely knows "ln f net 2015".*hold: \["ln f net 2015"\]/);
  expect(() => conditioned(folder, { hold: ['ln f net 2015'] })).not.toThrow();
});

test('the same data are fitted once, wherever they lie', () => {
  const [first, second] = [folderWith(), folderWith()].map((folder) => conditioningFit(MODEL, folder));
  expect(second.fit).toBe(first.fit);
});

test("the resolved settings follow the data's content and the fit's settings", () => {
  const folder = folderWith();
  const file = join(folder, 'study.yaml');
  writeFileSync(file, stringify({ operatingModel: MODEL }));
  const resolved = () => loadStudy(file).cells[0].resolved.operatingModel;
  const before = resolved();
  appendFileSync(join(folder, 'stock/catchem.yaml'), 'maxSampleSize: 100\n');
  expect(resolved()).toMatchObject({ sha256: before.sha256, fitSettings: { maxSampleSize: 100 } });
  const catches = join(folder, 'stock/catch.csv');
  writeFileSync(catches, readFileSync(catches, 'utf8').replace('0.05\n', '0.06\n'));
  expect(resolved().sha256).not.toBe(before.sha256);
});

test.skipIf(withoutPublicData)(
  'west Atlantic bluefin goes from a fit to an evaluation as the docs say',
  () => {
    const page = readFileSync(join(import.meta.dirname, '../../docs/conditioning.md'), 'utf8');
    const block = (language) => page.split(`\`\`\`${language}\n`)[1].split('```')[0];
    const folder = scratchFolder({
      'west-bluefin-mse.yaml': block('yaml').replace('replicates: 100', 'replicates: 2'),
    });
    symlinkSync(join(PUBLIC_DATA, 'west-bluefin'), join(folder, 'west-bluefin'), 'junction');
    for (const line of block('sh').trim().split('\n')) {
      const { status, stderr } = seatrial(folder, ...line.split(' ').slice(1));
      expect(status, stderr).toBe(0);
    }
    const results = join(folder, 'results/west-bluefin-mse');
    expect(rowsOf(results, 'failures.csv')).toEqual([]);
    expect(rowsOf(results, 'decisions.csv')).toHaveLength(2 * 3 * 10);
    expect(
      rowsOf(results, 'notices.csv')
        .map(({ notice }) => notice)
        .join(),
    ).toContain('recruits of 2011');
  },
  120_000,
);
