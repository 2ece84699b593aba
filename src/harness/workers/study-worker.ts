import type { Keep } from '../../scenarios/keep.js';
import type { Tree } from '../../settings/tree.js';
import { type BatchResult, runBatch } from '../batch.js';
import { type Replicate, replicateRunner } from '../replicate.js';
import type { Task } from './work.js';

export interface CellDetails {
  readonly seed: number;
  readonly settings: Tree;
  readonly keep: Keep | undefined;
}

// A worker serves one study, whose cells mostly come in order.
let current: { scenario: number; run: (replicate: number) => Replicate } | undefined;

export default function runTask(task: Task<CellDetails>, begin: (replicate: number) => void): BatchResult {
  const { settings, seed, keep } = task.details;
  if (current?.scenario !== task.scenario)
    current = { scenario: task.scenario, run: replicateRunner(settings, seed) };
  const { run } = current;
  const runOne = (replicate: number): Replicate => {
    begin(replicate);
    return run(replicate);
  };
  return runBatch(task, runOne, keep);
}

export function buffersOf({ tables, values }: BatchResult): ArrayBuffer[] {
  return [...Object.values(tables), values].map(({ buffer }) => buffer);
}
