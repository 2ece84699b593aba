import { range } from 'd3-array';
import { type Replicate, replicateRunner } from '../harness/replicate.js';
import type { Measure } from '../scenarios/measure.js';
import type { Tree } from '../settings/tree.js';
import type { ReplicateSample } from '../statistics/performance.js';
import { sampleOf } from './measure-samples.js';

export interface MeasureTask {
  readonly measure: Measure;
  readonly settings: Tree;
  readonly seed: number;
  readonly first: number;
  readonly count: number;
}

let current: { key: string; run: (replicate: number) => Replicate } | undefined;

export default function runTask({ measure, settings, seed, first, count }: MeasureTask): ReplicateSample[] {
  const key = JSON.stringify([settings, seed]);
  if (current?.key !== key) current = { key, run: replicateRunner(settings, seed) };
  const { run } = current;
  return range(first, first + count).map((replicate) => sampleOf(measure, run(replicate)));
}
