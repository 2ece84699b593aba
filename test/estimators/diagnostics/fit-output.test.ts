import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fit } from '../../../src/jobs/fit.js';
import { fitPage } from '../../../src/report/fit-page.js';
import { fitSummary } from '../../../src/report/fit-summary.js';
import { fitTables } from '../../../src/report/fit-tables.js';
import { contentsOf, rowsOf, seatrial } from '../../support/cli.js';
import { scratchFolder } from '../../support/helpers.js';
import { simulate, TWO_WAY } from '../production-data.js';

const DATA = simulate(TWO_WAY, { shape: 2, cmax: 0.12 }, 0.1);
const STOCK = [
  'year,catch,cpue',
  ...DATA.index.map(({ year, value }, t) => `${year},${TWO_WAY[t]},${value}`),
].join('\n');

test('the command gives diagnostics as JSON, tables and a page for each data set', () => {
  const folder = scratchFolder({ 'a/stock.csv': STOCK, 'b/stock.csv': STOCK });
  const flags =
    '--diagnostics --retrospective 2 --profile K=900:1100:3 --seed 4 --json --workers 2 --out fits';
  const { status, stdout } = seatrial(
    folder,
    'fit',
    'pella-tomlinson',
    'a/stock.csv',
    'b/stock.csv',
    ...flags.split(' '),
  );
  expect(status).toBe(0);
  const { diagnostics } = JSON.parse(stdout.split('\n')[0]);
  expect(diagnostics).toMatchObject({
    runsTest: [{ index: 'cpue' }],
    retrospective: { peels: [{ lastYear: 2009 }, { lastYear: 2008 }] },
    hindcast: { mase: [{ predictions: 5 }] },
    jitter: { seed: 4 },
    profiles: [{ points: [{ value: 900 }, { value: 1000 }, { value: 1100 }] }],
  });
  expect(rowsOf(folder, 'fits/mohns-rho.csv')[0].rho).toBe(String(diagnostics.retrospective.rho[0].rho));
  expect(rowsOf(folder, 'fits/jitter.csv')).toHaveLength(40);
  const files = contentsOf(join(folder, 'fits'));
  for (const page of ['1-stock.csv', '2-stock.csv'])
    expect(files[join(page, 'report.html')]).toContain(files[join(page, 'figures/profile-of-k.svg')]);
});

test('the library adds no diagnostics unasked, and refuses a bad count', () => {
  expect(fit('pella-tomlinson', DATA)).not.toHaveProperty('diagnostics');
  expect(Object.keys(fit('pella-tomlinson', DATA, { runsTest: true }).diagnostics)).toEqual(['runsTest']);
  expect(() => fit('pella-tomlinson', DATA, { jitter: -1 })).toThrow('jitter: expected');
});

test('peels that failed are named in the text and the tables', () => {
  const result = fit('pella-tomlinson', DATA, { retrospective: 28 });
  expect(fitSummary(result)).toMatch(/warning: Did not converge on the data up to 1983, 1982: error/);
  expect(fitTables([result])['retrospective.csv']).toContain('1983,error,,,');
});

test('a page escapes names, loads nothing and marks every figure of a failed fit', () => {
  const index = DATA.index.map((row) => ({ ...row, index: '<img src=x>/..' }));
  const result = fit('pella-tomlinson', { ...DATA, index }, { hindcast: 1 });
  const ages = [1, 2].map((age) => ({
    table: 'ages',
    name: '<img>',
    year: 1990,
    class: age,
    observed: 0.5,
    predicted: 0.4,
    residual: 1.5 - age,
  }));
  const { 'report.html': page, ...figures } = fitPage({
    ...result,
    status: 'on-bound',
    residuals: [...result.residuals, ...ages],
  });
  expect(page).toContain('This fit did not converge (on-bound)');
  expect(page).not.toMatch(/<img|<script|<link|NaN/);
  expect(figures).toHaveProperty(['figures/residuals-of-ages-img-.svg']);
  for (const [name, svg] of Object.entries(figures)) {
    expect(name).toMatch(/^figures\/[\w-]+\.svg$/);
    expect(svg).toContain('NOT CONVERGED');
  }
});
