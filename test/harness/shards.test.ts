import { join } from 'node:path';
import { range } from 'd3-array';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { mergeShards, runShard } from '../../dist/jobs/shards.js';
import { shardSpans } from '../../src/harness/cluster/shards.js';
import { countOf, divided, wholeRun, without } from '../../src/harness/spans.js';
import { contentsOf, seatrial } from '../support/cli.js';
import { scratchFolder } from '../support/helpers.js';
import { MANAGED, PRODUCTION, run } from './support.js';

const shard = async (scenario, share, options = {}) =>
  (await runShard(scenario, share, { workers: 1, out: scratchFolder(), ...options })).folder;

it('gives each replicate to one shard or task, and keeps it there as the run grows', () => {
  const upTo = (max) => fc.integer({ min: 1, max });
  fc.assert(
    fc.property(upTo(9), upTo(4), upTo(3000), (count, cells, replicates) => {
      const whole = wholeRun(cells, replicates);
      const shards = (size) => range(1, count + 1).map((index) => shardSpans({ index, count }, cells, size));
      for (const shares of [shards(replicates), divided(whole, count)]) {
        expect(without(whole, shares.flat())).toEqual([]);
        expect(countOf(shares.flat())).toBe(cells * replicates);
      }
      const larger = shards(replicates + 50);
      shards(replicates).forEach((spans, i) => expect(without(spans, larger[i])).toEqual([]));
    }),
  );
});

it('merges shards, and topped-up shards, to the bytes of a plain run', async () => {
  const out = scratchFolder();
  const folders = await Promise.all(['2/2', '1/2'].map((share) => shard(MANAGED, share, { replicates: 5 })));
  await mergeShards(folders, { out, report: false });
  await Promise.all(['2/2', '1/2'].map((share, i) => shard(MANAGED, share, { out: folders[i] })));
  await mergeShards(folders, { out });
  expect(contentsOf(out)).toEqual(contentsOf((await run(MANAGED, { report: true })).folder));
});

it('does so from the command line, with a shard that has nothing to do', async () => {
  const scenario = { ...PRODUCTION, replicates: 1 };
  const cwd = scratchFolder({ 'study.json': JSON.stringify(scenario) });
  for (const share of ['1/2', '2/2'])
    expect(seatrial(cwd, 'run', 'study.json', '--shard', share).status).toBe(0);
  const folders = [1, 2].map((index) => `results/production-shard-${index}-of-2`);
  expect(seatrial(cwd, 'merge', ...folders, '--out', 'all', '--no-report').status).toBe(0);
  expect(contentsOf(join(cwd, 'all'))).toEqual(contentsOf((await run(scenario)).folder));
});

it('refuses gaps, overlaps and mixed runs', async () => {
  const [one, other, broken] = [
    await shard(PRODUCTION, '1/2'),
    await shard(PRODUCTION, '2/2', { seed: 2 }),
    scratchFolder(),
  ];
  const onProgress = () => {
    throw new Error('stopped');
  };
  await expect(shard(PRODUCTION, '2/2', { out: broken, onProgress })).rejects.toThrow('stopped');
  const refuses = (folders, text) =>
    expect(mergeShards(folders, { out: scratchFolder() })).rejects.toThrow(text);
  await refuses([one], 'none for 2/2');
  await refuses([one, one], 'both are shard 1/2');
  await refuses([one, other], 'seed 1 (this has 2)');
  await refuses([one, broken], 'from replicate 2 of cell 1');
  await refuses([scratchFolder()], 'expected a folder that `run --shard` wrote');
  await expect(shard(PRODUCTION, '2/2', { out: one })).rejects.toThrow('shard 1/2 (this is shard 2/2)');
  await expect(run(PRODUCTION, { out: one })).rejects.toThrow('shard 1/2 (this is an unsharded run)');
  await expect(shard(PRODUCTION, '0/2')).rejects.toThrow('shard: expected I/N');
});
