import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { range } from 'd3-array';
import { expect, it } from 'vitest';
import { readDataSet } from '../../src/data/read-data-set.js';
import { dataSetFiles, oversizedFiles } from '../../src/data/write-data-set.js';
import { fit } from '../../src/jobs/fit.js';
import { simulate } from '../../src/jobs/simulate.js';
import { fitPage } from '../../src/report/fit-page.js';
import { fitSummary } from '../../src/report/fit-summary.js';
import { catchRecords, simulate as productionData, TWO_WAY } from '../estimators/production-data.js';
import { expectRelative, scratchFolder } from '../support/helpers.js';

const fixture = (name) => fileURLToPath(new URL(`../fixtures/reading/${name}`, import.meta.url));
const { index } = productionData(TWO_WAY, { shape: 2, cmax: 0.1 }, 0.05);
const FILES = dataSetFiles({
  catch: catchRecords(TWO_WAY).map((record) => ({ ...record, unit: 't' })),
  index,
});

it('shows what it read and what it left out, in the result, the summary and the page', () => {
  const folder = scratchFolder({
    ...FILES,
    'discards.csv': 'year,catch\n1981,1',
    'mine.yaml': 'shape: 1',
    'pella-tomlinson.yaml': 'shape: 2',
  });
  const result = fit('pella-tomlinson', folder);
  const common = { years: [1981, 2010], records: 30, monthly: false, zones: [] };
  expect(result.read).toEqual({
    tables: [
      { table: 'catch', ...common, names: ['all'], units: ['t'] },
      { table: 'index', ...common, names: ['cpue'], units: [] },
    ],
    leftOut: ['discards.csv, mine.yaml'],
  });
  expect(result.notices.join()).toContain('discards.csv may hold part of the catch');
  expect(fitSummary(result)).toContain('catch      1981 to 2010; 30 values; in t; fleet all\n');
  expect(fitPage(result)['report.html']).toContain('<strong>left out</strong> discards.csv, mine.yaml');
  const { leftOut } = fit('pella-tomlinson', folder, { settings: join(folder, 'mine.yaml') }).read;
  expect(leftOut).toEqual(['discards.csv, pella-tomlinson.yaml']);
});

it('reads cpue.csv as the index, or says that it did not', () => {
  const { 'index.csv': text, ...rest } = FILES;
  expect(readDataSet(scratchFolder({ ...rest, 'cpue.csv': text })).data.index).toEqual(index);
  expect(readDataSet(scratchFolder({ ...FILES, 'cpue.csv': text })).notices.join()).toContain(
    'cpue.csv is not fitted',
  );
});

it('leaves out the years in which no table has a value', () => {
  const { series, read } = fit('pella-tomlinson', fixture('blank-end-rows.csv'));
  expect(read.leftOut).toEqual(['the empty rows of 2024, 2025']);
  expect(series.u_umsy.at(-1).year).toBe(2023);
  expect(series.u_umsy.at(-1).estimate).toBeCloseTo(1.4, 2);
});

it('agrees with a separate Schaefer fit to a survey after the last catch', () => {
  const { quantities, series } = fit('pella-tomlinson', fixture('late-survey'), {
    set: { indexTiming: 'year-start', shape: 2 },
  });
  expectRelative(quantities.msy.estimate, 905.6, 1e-4);
  expectRelative(series.b_bmsy.at(-1).estimate, 0.806, 1e-3);
});

it('has nothing to say of a simulated folder, even where one fleet takes just half', () => {
  const fleet = (share) => ({ share, selectivity: { type: 'logistic', a50: 2, a95: 3 } });
  const operatingModel = {
    ages: [1, 6],
    naturalMortality: 0.3,
    growth: { linf: 100, k: 0.3, t0: -1, cv: 0.08 },
    mass: { a: 1e-5, b: 3 },
    maturity: { type: 'knife-edge', age: 3 },
    recruitment: { r0: 1e6, steepness: 0.8 },
    fleets: { a: fleet(0.5), b: fleet(0.3), c: fleet(0.2) },
    history: { years: 12, fishing: 'two-way' },
  };
  const observation = {
    indices: { a: { cv: 0, catchability: 1 }, b: { cv: 0, catchability: 2 }, c: { cv: 0, catchability: 4 } },
  };
  const out = scratchFolder();
  const study = {
    name: 'shares',
    operatingModel,
    observation,
    estimators: { mine: { type: 'pella-tomlinson' } },
  };
  const { data } = simulate(study, { replicate: 1, out });
  expect(readDataSet(out)).toEqual({ data, notices: [] });
});

it('writes a large table of samples without its zeros, and says if it is still too large', () => {
  const classes = range(1000);
  const samples = (count) =>
    range(count).map((at) => ({
      year: 1 + (at % 1000),
      fleet: `f${Math.floor(at / 1000)}`,
      classes,
      counts: classes.map((edge) => (edge === at ? 3 : 0)),
    }));
  const data = { lengths: samples(1000) };
  const files = dataSetFiles(data);
  expect(files['lengths.csv'].split('\n').length).toBeLessThan(3100);
  expect(JSON.stringify(readDataSet(scratchFolder(files)).data)).toBe(JSON.stringify(data));
  expect(oversizedFiles(data, files)).toEqual([]);
  expect(oversizedFiles({ lengths: samples(2001) }, files)).toEqual([
    expect.stringContaining('lengths.csv passes the limit of 2000000 values'),
  ]);
});
