import { range } from 'd3-array';
import { Piscina } from 'piscina';
import type { Measure } from '../scenarios/measure.js';
import type { Tree } from '../settings/tree.js';
import type { ReplicateSample } from '../statistics/performance.js';
import { narrowedTo } from './measure-samples.js';
import type { MeasureTask } from './measure-worker.js';

/** The first replicates of one cell, each reduced to what a measure needs. */
export type Sampler = (
  measure: Measure,
  settings: Tree,
  seed: number,
  replicates: number,
) => Promise<ReplicateSample[]>;

/** Gives `search` a pool of workers for as long as it runs. No replicate is run twice. */
export async function withSampler<Result>(
  workers: number,
  onReplicates: ((total: number) => void) | undefined,
  search: (sample: Sampler, replicatesRun: () => number) => Promise<Result>,
): Promise<Result> {
  const filename = new URL('./measure-worker.js', import.meta.url).href;
  const pool = new Piscina<MeasureTask, ReplicateSample[]>({
    filename,
    minThreads: workers,
    maxThreads: workers,
    execArgv: [],
  });
  const known = new Map<string, ReplicateSample[]>();
  let total = 0;
  const sample: Sampler = async (measure, whole, seed, replicates) => {
    const settings = narrowedTo(measure, whole);
    const key = JSON.stringify([measure, settings, seed]);
    const earlier = known.get(key) ?? [];
    const size = Math.max(1, Math.ceil((replicates - earlier.length) / (2 * workers)));
    const batches = await Promise.all(
      range(earlier.length + 1, replicates + 1, size).map(async (first) => {
        const samples = await pool.run({
          measure,
          settings,
          seed,
          first,
          count: Math.min(size, replicates - first + 1),
        });
        total += samples.length;
        onReplicates?.(total);
        return samples;
      }),
    );
    const all = earlier.concat(...batches);
    known.set(key, all);
    return all.slice(0, replicates);
  };
  try {
    return await search(sample, () => total);
  } finally {
    await pool.destroy();
  }
}
