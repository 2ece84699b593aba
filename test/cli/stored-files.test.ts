import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { fit, replay, writeReport } from '../../dist/index.js';
import { run } from '../harness/support.js';
import { contentsOf, rowsOf } from '../support/cli.js';
import { expectRelative, scratchFolder } from '../support/helpers.js';

const STORED = resolve(import.meta.dirname, '../fixtures/format-1');
const RESULTS = join(STORED, 'results');
const msyRows = (folder) => rowsOf(folder, 'estimates.csv').filter(({ quantity }) => quantity === 'msy');
const stored = msyRows(RESULTS);

it.each(['scenario.yaml', 'results/manifest.json'])(
  'runs the stored %s to the same results',
  async (file) => {
    const rows = msyRows((await run(join(STORED, file))).folder);
    expect(rows).toHaveLength(2);
    rows.forEach((row, position) => {
      for (const column of ['truth', 'estimate', 'se'])
        expectRelative(Number(row[column]), Number(stored[position][column]), 1e-4);
    });
  },
);

it('fits the stored data set', () => {
  const { status, quantities } = fit('pella-tomlinson', join(STORED, 'data'));
  expect(status).toBe('converged');
  expectRelative(quantities.msy.estimate, Number(stored[0].estimate), 1e-4);
});

it('replays the stored results', async () => {
  const [{ fits }] = await replay(RESULTS, { replicate: 2 });
  expectRelative(
    fits[0].estimates.find(({ quantity }) => quantity === 'msy').estimate,
    Number(stored[1].estimate),
    1e-4,
  );
});

it('reports on the stored results', async () => {
  const report = readFileSync(await writeReport(scratchFolder(contentsOf(RESULTS))), 'utf8');
  expect(report).toContain('stored');
  expect(report).toContain('<svg');
});
