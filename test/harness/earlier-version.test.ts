import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { replay } from '../../dist/index.js';
import { mergeShards } from '../../dist/jobs/shards.js';
import { contentsOf, rowsOf, seatrial } from '../support/cli.js';
import { scratchFolder } from '../support/helpers.js';
import { run } from './support.js';

const STORED = resolve(import.meta.dirname, '../fixtures/format-1/managed');
const SCENARIO = join(STORED, 'scenario.yaml');
const RESULTS = contentsOf(join(STORED, 'results'));
const tablesOf = (folder) =>
  Object.fromEntries(
    Object.entries(contentsOf(folder)).filter(([name]) => /^[\w.]+(csv|json)$/.test(name) && name[0] !== '.'),
  );

async function runIn(files, options) {
  const notices = [];
  const result = await run(SCENARIO, {
    out: scratchFolder(files),
    onNotice: (notice) => notices.push(notice),
    ...options,
  });
  return { ...result, notices };
}

it('shows a whole run of an earlier version as it is, and says so', async () => {
  const { folder, computed, notices, management } = await runIn(RESULTS, { report: true });
  expect([computed, tablesOf(folder)]).toEqual([0, RESULTS]);
  expect(management.performance).toHaveLength(rowsOf(folder, 'performance.csv').length);
  expect(notices).toEqual([expect.stringContaining('the results of seatrial 0.1.0')]);
});

it('extends it to the bytes of a fresh run, and keeps the earlier results to compare', async () => {
  const { folder, computed, notices } = await runIn(RESULTS, { replicates: 3 });
  expect(computed).toBe(3);
  expect(tablesOf(folder)).toEqual(tablesOf((await run(SCENARIO, { replicates: 3 })).folder));
  expect(contentsOf(join(folder, 'seatrial-0.1.0'))).toEqual(RESULTS);
  expect(notices).toEqual([expect.stringContaining('seatrial-0.1.0')]);
  expect(seatrial(folder, 'report', 'seatrial-0.1.0').status).toBe(0);
  expect(seatrial(folder, 'compare', 'seatrial-0.1.0', '.').status).toBeLessThan(2);
});

it('refuses another study in its folder, and touches nothing', async () => {
  const out = scratchFolder(RESULTS);
  await expect(run(SCENARIO, { out, seed: 2, replicates: 3 })).rejects.toThrow(/holds a run with/);
  expect(tablesOf(out)).toEqual(RESULTS);
});

it('replays its closed loop', async () => {
  const [{ projections, notices }] = await replay(join(STORED, 'results'), { replicate: 2 });
  expect(projections[1]).toMatchObject({
    procedure: 'trend',
    matchesStored: { decisions: true, trajectory: true },
  });
  expect(notices[0]).toContain('seatrial 0.1.0');
});

it('merges its shards into a folder of that version', async () => {
  const out = scratchFolder();
  const { manifest } = await mergeShards(
    [1, 2].map((shard) => join(STORED, `shard-${shard}`)),
    { out, report: false },
  );
  expect(manifest.productVersion).toBe('0.1.0');
  for (const table of ['decisions.csv', 'trajectories.csv'])
    expect(contentsOf(out)[table]).toBe(RESULTS[table]);
  const changes = (folder) =>
    rowsOf(folder, 'performance.csv').filter(({ statistic }) => statistic === 'tac_change');
  expect(changes(out)).toEqual(changes(join(STORED, 'results')));
});

it('starts its shard again, to join those of this version', () => {
  const folder = scratchFolder(contentsOf(STORED));
  for (const shard of [1, 2]) {
    const { status, stderr } = seatrial(
      folder,
      'run',
      'scenario.yaml',
      '--shard',
      `${shard}/2`,
      '--out',
      `shard-${shard}`,
    );
    expect([status, stderr]).toEqual([0, expect.stringContaining('seatrial 0.1.0 starts again')]);
  }
  expect(seatrial(folder, 'merge', 'shard-1', 'shard-2', '--out', 'all', '--no-report').status).toBe(0);
  expect(rowsOf(folder, 'all/decisions.csv')[0].previous_advice).not.toBe('');
});
