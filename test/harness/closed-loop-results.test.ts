import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deviation, group, max, mean, min, quantile, range, sum } from 'd3-array';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { compare, replay, writeReport } from '../../dist/index.js';
import { contentsOf, rowsOf, seatrial } from '../support/cli.js';
import { scratchFolder } from '../support/helpers.js';
import { PRODUCTION, run } from './support.js';

const REPLICATES = 12;
const STUDY = {
  name: 'loop',
  replicates: REPLICATES,
  operatingModel: {
    preset: 'swordfish-high',
    recruitment: { sd: 0.5 },
    naturalMortality: { uniform: [0.3, 0.5] },
    history: { firstYear: 1981, years: 20, fishing: 'one-way' },
  },
  observation: { indices: { longline: { cv: 0.3 } } },
  estimators: { schaefer: { type: 'pella-tomlinson' } },
  vary: { 'operatingModel.recruitment.steepness': [0.6, 0.7, 0.9] },
  weights: { 'operatingModel.recruitment.steepness': [3, 0, 1] },
  management: {
    years: 9,
    interval: 2,
    managementLag: 1,
    windows: [
      [2001, 2009],
      [2004, 2007],
    ],
    procedures: {
      'a, "model"': { estimator: 'schaefer', rule: 'hockey-stick' },
      greedy: { rule: { type: 'constant-catch', catch: 4000 } },
      none: { rule: { type: 'constant-catch', catch: 0 } },
    },
  },
};

const folder = mkdtempSync(join(tmpdir(), 'seatrial-'));
beforeAll(() => run(STUDY, { out: folder, report: true }), 120_000);
afterAll(() => rmSync(folder, { recursive: true }));

function copyWith(file, change) {
  const copy = scratchFolder();
  cpSync(folder, copy, { recursive: true });
  writeFileSync(join(copy, file), change(readFileSync(join(copy, file), 'utf8')));
  return copy;
}

/** Gives each replicate's value of a row's statistic, from the stored rows alone. */
function recomputer() {
  const byProjection = (file) =>
    group(rowsOf(folder, file), (row) => `${row.scenario} ${row.replicate} ${row.procedure ?? ''}`);
  const [history, trajectories, decisions] = ['history.csv', 'trajectories.csv', 'decisions.csv'].map(
    byProjection,
  );
  return (scenario, procedure, { statistic, year_from: from, year_to: to }) =>
    range(1, REPLICATES + 1).map((replicate) => {
      const key = `${scenario} ${replicate} `;
      const all = [...history.get(key), ...trajectories.get(key + procedure)];
      const within = (year) => +year >= +from && +year <= +to;
      const years = all.filter((row) => within(row.year));
      const share = (holds) => years.filter(holds).length / years.length;
      const green = (row) => row.ssb_ssbmsy > 1 && row.f_fmsy < 1;
      const low = (row) => row.ssb_ssbmsy < 0.4;
      const log = decisions.get(key + procedure);
      const caught = sum(years, (row) => row.catch);
      const changeOf = (amount, base) =>
        base > 0 ? Math.min(amount / base, base < 0.1 * all[0].msy ? 2 : Infinity) : undefined;
      const isStuck = +String(log.filter((row) => +row.year <= +to).map((row) => row.fallback)).includes(
        'true,true,true',
      );
      const value = {
        pgk: share(green),
        pgk_final: +green(years.at(-1)),
        p_overfished: share((row) => row.ssb_ssbmsy < 1),
        p_overfishing: share((row) => row.f_fmsy > 1),
        risk1: share(low),
        risk2: +years.some(low),
        risk3: years.map((row) => +low(row)),
        lowest_depletion: min(years, (row) => +row.ssb_ssbmsy),
        mean_catch: caught / years.length,
        catch_msy: caught / years.length / all[0].msy,
        aav: changeOf(
          mean(years, (row) => Math.abs(row.catch - all[all.indexOf(row) - 1].catch)),
          caught / years.length,
        ),
        tac_change: mean(log, (row, i) => {
          const previous = i === 0 ? +history.get(key).at(-1).catch : +log[i - 1].advice;
          return within(row.advice_year) ? changeOf(Math.abs(row.advice - previous), previous) : undefined;
        }),
        p_long_fallback: isStuck,
        risk1_long_fallback: isStuck * share(low),
        p_shutdown: share((row) => row.catch < 0.1 * all[0].msy),
        p_shortfall: share((row) => row.shortfall > 0),
        fallback_rate: mean(log, (row) => (within(row.year) ? +(row.fallback === 'true') : undefined)),
      };
      return value[statistic];
    });
}

function expectMean(row, values) {
  const present = values.filter((value) => Number.isFinite(value));
  const place = JSON.stringify(row);
  expect(+row.n, place).toBe(present.length);
  if (present.length === 0) return expect(row.estimate, place).toBe('');
  expect(+row.estimate, place).toBeCloseTo(mean(present), 8);
  if (present.length > 1)
    expect(+row.mcse, place).toBeCloseTo(deviation(present) / Math.sqrt(present.length), 8);
}

describe('a closed-loop study', () => {
  it('has a performance.csv and differences.csv that follow from its rows', () => {
    const valuesOf = recomputer();
    const performance = rowsOf(folder, 'performance.csv');
    const isMean = ({ statistic }) => !['risk3', 'lowest_depletion'].includes(statistic);
    expect(performance).toHaveLength(4 * 3 * 17 * 2);
    for (const name of ['fallback_rate', 'p_shortfall', 'risk3', 'pgk', 'tac_change'])
      expect(
        performance.some((row) => row.statistic === name && !Number.isInteger(+row.estimate)),
        name,
      ).toBe(true);

    for (const row of performance.filter(({ scenario }) => scenario !== 'pooled')) {
      const values = valuesOf(row.scenario, row.procedure, row);
      if (isMean(row)) expectMean(row, values);
      if (row.statistic === 'lowest_depletion') expect(+row.estimate).toBeCloseTo(quantile(values, 0.15), 10);
      if (row.statistic !== 'risk3') continue;
      const worst = max(values[0], (_, year) => mean(values, (flags) => flags[year]));
      expect(+row.estimate).toBeCloseTo(worst, 10);
      expect(+row.mcse).toBeCloseTo(Math.sqrt((worst * (1 - worst)) / REPLICATES), 10);
    }
    for (const row of performance.filter((row) => row.scenario === 'pooled' && isMean(row))) {
      const [heavy, light] = [1, 3].map((scenario) => valuesOf(scenario, row.procedure, row));
      if (![...heavy, ...light].includes(undefined))
        expectMean(
          row,
          heavy.map((value, i) => 0.75 * value + 0.25 * light[i]),
        );
    }
    const differences = rowsOf(folder, 'differences.csv');
    expect(differences).toHaveLength(4 * 3 * 17 * 2);
    for (const row of differences.filter((row) => row.scenario !== 'pooled' && isMean(row))) {
      const baseline = valuesOf(row.scenario, row.baseline, row);
      expectMean(
        row,
        valuesOf(row.scenario, row.procedure, row).map((value, i) => value - baseline[i]),
      );
    }
  });

  it('has bands that follow from its rows', () => {
    const rows = [...rowsOf(folder, 'history.csv'), ...rowsOf(folder, 'trajectories.csv')];
    const byYear = group(rows, (row) => `${row.scenario} ${row.procedure ?? ''} ${row.year}`);
    const bands = rowsOf(folder, 'bands.csv').filter(({ scenario }) => scenario !== 'pooled');
    expect(bands).toHaveLength(3 * byYear.size);
    for (const { scenario, procedure, year, quantity, q05, q75 } of bands) {
      const values = byYear.get(`${scenario} ${procedure} ${year}`).map((row) => +row[quantity]);
      expect(+q05).toBeCloseTo(quantile(values, 0.05), 8);
      expect(+q75).toBeCloseTo(quantile(values, 0.75), 8);
    }
  });

  it('records its weights and counts its fallbacks', () => {
    expect(rowsOf(folder, 'scenarios.csv').map(({ weight }) => +weight)).toEqual([3, 0, 1]);
    expect(JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8')).weights).toEqual([3, 0, 1]);
    expect(sum(rowsOf(folder, 'failures.csv'), (row) => (row.procedure ? row.count : 0))).toBe(
      rowsOf(folder, 'decisions.csv').filter(({ fallback }) => fallback === 'true').length,
    );
  });

  it('gives the same bytes on two workers, and from the tables the same report', async () => {
    const other = await run(STUDY, { workers: 2 });
    await writeReport(other.folder);
    const contents = contentsOf(folder);
    expect(contentsOf(other.folder)).toEqual(contents);
    for (const [file, text] of Object.entries(contents))
      expect(/NaN|Infinity|undefined/.test(text), file).toBe(false);
  });

  it('replays each procedure against its stored rows', async () => {
    const damaged = copyWith('trajectories.csv', (text) => text.replace(/^3,2,none,2005,/m, '$&1'));
    const [{ projections }] = await replay(damaged, { replicate: 2, scenario: 3 });
    expect(projections.map(({ matchesStored }) => matchesStored)).toEqual(
      [true, true, false].map((trajectory) => ({ decisions: true, trajectory })),
    );
    const { stdout } = seatrial(damaged, 'replay', '.', '--replicate', '2', '--scenario', '3');
    expect(stdout).toMatch(/Procedure none: same as decisions.csv, DIFFERS from trajectories.csv\n\ndecided/);
  });

  it('compares trajectories, and refuses one that is missing without having failed', () => {
    expect(compare(folder, folder, { strict: true }).passed).toBe(true);
    const { passed, results } = compare(
      folder,
      copyWith('trajectories.csv', (text) => text.replace(/^1,\d+,none,2005,/gm, '$&1')),
    );
    expect(passed).toBe(false);
    expect(results.filter(({ verdict }) => verdict !== 'identical')).toMatchObject([
      { scenarioA: 1, procedure: 'none', quantity: 'ssb', year: 2005, verdict: 'moved' },
    ]);
    const gapped = copyWith('trajectories.csv', (text) => text.replace(/^2,5,none,.*\n/gm, ''));
    expect(() => compare(folder, gapped)).toThrow(/trajectory of none in scenario 2, replicate 5/);
    writeFileSync(join(gapped, 'failures.csv'), '2,,projection-failed,1,5,it broke,none\n', { flag: 'a' });
    expect(compare(folder, gapped, { strict: true }).reasons).toContain('1 projection changed status');
  });

  it('needs no estimator, and leaves no tables behind when a bias study replaces it', async () => {
    const management = { years: 3, procedures: { steady: { rule: { type: 'constant-catch', catch: 10 } } } };
    const { folder: out } = await run({ ...PRODUCTION, estimators: null, management }, { report: true });
    expect(compare(out, out).passed).toBe(true);
    await run(PRODUCTION, { out, force: true });
    expect(['performance.csv', 'trajectories.csv'].filter((file) => existsSync(join(out, file)))).toEqual([]);
  });
});
