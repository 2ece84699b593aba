import { join } from 'node:path';
import { mean, median, range } from 'd3-array';
import { expect, it, onTestFinished } from 'vitest';
import { compare } from '../../dist/index.js';
import { ColumnFile } from '../../src/harness/column-file.js';
import { BiasAccumulator } from '../../src/statistics/bias-accumulator.js';
import { rowsOf } from '../support/cli.js';
import { scratchFolder } from '../support/helpers.js';
import { PRODUCTION, run } from './support.js';

it('keeps the chosen rows as they were, and no others', async () => {
  const all = await run(PRODUCTION);
  const last = Math.max(...all.bias.filter((row) => row.quantity === 'b_bmsy').map(({ year }) => year));
  for (const [years, year] of [
    ['last', last],
    [[last - 3], last - 3],
  ]) {
    const { folder } = await run({ ...PRODUCTION, keep: { quantities: ['msy', 'b_bmsy'], years } });
    const isKept = (row) =>
      ['fit', 'msy'].includes(row.quantity) || (row.quantity === 'b_bmsy' && Number(row.year) === year);
    for (const file of ['estimates.csv', 'bias.csv'])
      expect(rowsOf(folder, file)).toEqual(rowsOf(all.folder, file).filter(isKept));
  }
});

it('gives notice of a name that matches nothing', async () => {
  const { notices, folder } = await run({ ...PRODUCTION, keep: { quantities: ['mys'] } });
  expect(notices.filter(({ estimator }) => estimator === '')).toMatchObject([
    { notice: 'keep names mys, for which no fit gave a row.', count: 3 },
  ]);
  await compare(folder, folder);
});

it("summarises Mohn's rho by its mean and median", async () => {
  const { folder, bias } = await run(PRODUCTION, { set: { 'estimators.schaefer.retrospective': 2 } });
  const isRho = ({ quantity }) => quantity === 'mohn_rho:biomass';
  const values = rowsOf(folder, 'estimates.csv')
    .filter(isRho)
    .map(({ estimate }) => Number(estimate));
  expect(bias.filter(isRho)).toMatchObject([
    { statistic: 'mean', estimate: expect.closeTo(mean(values), 12), n: 3 },
    { statistic: 'median', estimate: median(values), n: 3 },
  ]);
});

it('gives the same statistics from errors kept on disk', () => {
  const file = new ColumnFile(join(scratchFolder(), 'scratch'));
  onTestFinished(() => file.close());
  const targets = ['K', 'msy'].map((quantity) => ({ quantity, year: null }));
  const [held, spilled] = [undefined, file].map((spill) => {
    const accumulator = new BiasAccumulator(1, 'a', spill);
    for (const i of range(7000)) {
      accumulator.addConverged(targets, Float64Array.of(2, 2 + Math.sin(i), 0.3, 5, i % 7 ? i : NaN, 1));
      if (i === 2500) accumulator.rest();
    }
    return accumulator.rows();
  });
  expect(spilled).toEqual(held);
});
