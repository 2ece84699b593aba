import { range } from 'd3-array';
import { numericalErrorNotices } from '../harness/numerical-error/error-notice.js';
import { stockOf } from '../harness/numerical-error/stock-alone.js';
import { type Replicate, replicateRunner } from '../harness/replicate.js';
import type { Task } from '../harness/workers/work.js';
import type { Measure } from '../scenarios/measure.js';
import type { Tree } from '../settings/tree.js';
import { type Sample, sampleOf } from './measure-samples.js';

export interface MeasureDetails {
  readonly measure: Measure;
  readonly settings: Tree;
  readonly seed: number;
  /** Whether replicate 1 is to bring notices of the stock's numerical error. */
  readonly estimatesError: boolean;
}

let current: { key: string; run: (replicate: number) => Replicate } | undefined;

export default function runTask(
  { details: { measure, settings, seed, estimatesError }, first, count }: Task<MeasureDetails>,
  begin: (replicate: number) => void,
): Sample[] {
  const key = JSON.stringify([settings, seed]);
  if (current?.key !== key) current = { key, run: replicateRunner(settings, seed, { cellNotices: false }) };
  const { run } = current;
  return range(first, first + count).map((replicate) => {
    begin(replicate);
    const sample = sampleOf(measure, run(replicate));
    if (!estimatesError || replicate > 1) return sample;
    return { ...sample, notices: numericalErrorNotices(settings, stockOf(settings), seed) };
  });
}
