import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { group, mean, median, deviation } from 'd3-array';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { fit, replay, simulate } from '../../dist/index.js';
import { contentsOf, rowsOf } from '../support/cli.js';
import { scratchFolder } from '../support/helpers.js';
import { MIXED, run } from './support.js';

const folder = mkdtempSync(join(tmpdir(), 'seatrial-'));
let estimates;
beforeAll(async () => {
  await run(MIXED, { out: folder, report: true });
  estimates = rowsOf(folder, 'estimates.csv');
}, 120_000);
afterAll(() => rmSync(folder, { recursive: true }));

const isChosen = (row) => row.scenario === '2' && row.replicate === '37';
const line = (...cells) => cells.map((cell) => cell ?? '').join('|');
const storedLines = (estimator, ...columns) =>
  estimates
    .filter((row) => isChosen(row) && row.estimator === estimator)
    .map((row) => line(row.quantity, row.year, ...columns.map((column) => row[column])));

it('writes the same bytes with two workers as with one, from its own manifest', async () => {
  const again = await run(join(folder, 'manifest.json'), { workers: 2, report: true });
  const contents = contentsOf(folder);
  expect(Object.keys(contents)).toEqual(expect.arrayContaining(['estimates.csv', 'bias.csv', 'report.html']));
  expect(contentsOf(again.folder)).toEqual(contents);
});

it('replays replicate 37 alone as the full run had it', async () => {
  const [cell] = await replay(folder, { replicate: 37, scenario: 2 });
  expect(cell.fits.map(({ status, matchesStored }) => [status, matchesStored])).toEqual(
    Array(2).fill(['converged', true]),
  );
  for (const { estimator, estimates: scores } of cell.fits) {
    expect(
      scores.map(({ quantity, year, truth, estimate, se }) => line(quantity, year, truth, estimate, se)),
    ).toEqual(storedLines(estimator, 'truth', 'estimate', 'se'));
  }
});

it('simulates replicate 37 alone with the draws and truth of the full run', () => {
  const { draws, truth } = simulate(MIXED, { replicate: 37, scenario: 2 });
  expect(rowsOf(folder, 'draws.csv').filter(isChosen)).toMatchObject([
    { setting: draws[0].setting, value: String(draws[0].value) },
  ]);
  const scored = storedLines('implied', 'truth').filter((text) => !text.endsWith('|'));
  expect(scored.length).toBeGreaterThan(100);
  expect(truth.map(({ quantity, year, value }) => line(quantity, year, value))).toEqual(
    expect.arrayContaining(scored),
  );
});

it("fits simulate's files to exactly the run's estimates", () => {
  const out = scratchFolder();
  const { estimators } = simulate(MIXED, { replicate: 37, scenario: 2, out });
  expect(estimators).toHaveLength(2);
  for (const { name, type, file } of estimators) {
    const { quantities, series } = fit(type, out, { settings: join(out, file) });
    const lines = [
      ...Object.entries(quantities).map(([quantity, { estimate, se }]) => line(quantity, null, estimate, se)),
      ...Object.entries(series).flatMap(([quantity, rows]) =>
        rows.map(({ year, estimate, se }) => line(quantity, year, estimate, se)),
      ),
    ];
    expect(lines.sort()).toEqual(storedLines(name, 'estimate', 'se').sort());
  }
});

it('moves no result when an index, an estimator and a cell are added', async () => {
  const wider = await run(MIXED, {
    replicates: 4,
    set: {
      'observation.indices.added': { fleet: 'gill, net' },
      'estimators.added': { type: 'pella-tomlinson', preset: 'high' },
      'vary.operatingModel.recruitment.steepness': [0.5, 0.7, 0.9],
    },
  });
  const shared = rowsOf(wider.folder, 'estimates.csv')
    .filter(({ scenario, estimator }) => scenario !== '1' && estimator !== 'added')
    .map((row) => ({ ...row, scenario: String(row.scenario - 1) }));
  expect(shared.length).toBeGreaterThan(1000);
  expect(shared).toEqual(estimates.filter(({ replicate }) => replicate <= 4));
});

it('gives other data under another seed or replicate', () => {
  const catchOf = (options) => simulate(MIXED, options).data.catch[10].catch;
  expect(new Set([{ replicate: 1 }, { replicate: 2 }, { replicate: 1, seed: 8 }].map(catchOf)).size).toBe(3);
});

it('writes the statistics that follow from estimates.csv and fits.csv', () => {
  const keyOf = (row) => line(row.scenario, row.estimator, row.quantity, row.year);
  const scored = group(
    estimates.filter(({ status, truth }) => status === 'converged' && truth !== ''),
    keyOf,
  );
  const fits = group(rowsOf(folder, 'fits.csv'), (row) => line(row.scenario, row.estimator));
  const bias = group(
    rowsOf(folder, 'bias.csv').filter(({ quantity }) => quantity !== 'fit'),
    keyOf,
  );
  expect(new Set(bias.keys())).toEqual(new Set(scored.keys()));
  for (const [key, rows] of scored) {
    const errors = rows.map(({ estimate, truth }) => estimate / truth - 1);
    const covers = ({ estimate, truth, se }) =>
      Math.abs(Math.log(truth / estimate)) <= (1.959964 * se) / estimate + 1e-9;
    const expected = {
      relative_bias: mean(errors),
      median_relative_error: median(errors),
      median_absolute_relative_error: median(errors, Math.abs),
      rmse: Math.sqrt(mean(errors, (error) => error ** 2)),
      coverage: mean(rows, (row) => Number(covers(row))),
    };
    const failed = fits
      .get(line(rows[0].scenario, rows[0].estimator))
      .filter(({ status }) => status !== 'converged');
    expect(bias.get(key)).toHaveLength(5);
    for (const { statistic, estimate, mcse, n, n_failed } of bias.get(key)) {
      expect(Number(estimate), `${key} ${statistic}`).toBeCloseTo(expected[statistic], 9);
      expect([Number(n), Number(n_failed)]).toEqual([rows.length, failed.length]);
      if (statistic === 'relative_bias')
        expect(Number(mcse)).toBeCloseTo(deviation(errors) / Math.sqrt(rows.length), 9);
    }
  }
});
