import { move, transferableSymbol, valueSymbol } from 'piscina';
import type { Tree } from '../settings/tree.js';
import { type Batch, runBatch } from './batch.js';
import { type Replicate, replicateRunner } from './replicate.js';

export interface StudyTask extends Batch {
  readonly seed: number;
  readonly settings: Tree;
}

// A pool serves one study, whose cells come in order.
let current: { scenario: number; run: (replicate: number) => Replicate } | undefined;

export default function runTask({ seed, settings, ...batch }: StudyTask): unknown {
  if (current?.scenario !== batch.scenario)
    current = { scenario: batch.scenario, run: replicateRunner(settings, seed) };
  const result = runBatch(batch, current.run);
  const buffers = [...Object.values(result.tables), result.values].map(({ buffer }) => buffer);
  return move({ [transferableSymbol]: buffers, [valueSymbol]: result });
}
