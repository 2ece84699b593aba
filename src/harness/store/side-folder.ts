import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { accessing } from '../../data/read-text.js';
import { InputError, messageOf } from '../../settings/input-error.js';
import { manifestSchema } from '../manifest.js';
import { filesIn } from '../output-folder.js';
import { isLockFile } from './folder-lock.js';

const PLAN_FILE = 'run.json';

/** What the replicates in a side folder belong to. */
const planSchema = z.object({
  manifest: manifestSchema,
  shard: z.object({ index: z.int().min(1), count: z.int().min(1) }).optional(),
});

export type Plan = z.infer<typeof planSchema>;

/** Where a result folder keeps all that belongs to a run until it is finished. */
export function sideOf(folder: string): string {
  return join(folder, 'unfinished');
}

export function hasPlan(folder: string): boolean {
  return existsSync(join(sideOf(folder), PLAN_FILE));
}

export function readPlan(folder: string): Plan {
  return readRecord(join(sideOf(folder), PLAN_FILE), planSchema);
}

export function writePlan(folder: string, plan: Readonly<Record<keyof Plan, unknown>>): void {
  writeRecord(join(sideOf(folder), PLAN_FILE), plan);
}

export function readRecord<Value>(file: string, schema: z.ZodType<Value>): Value {
  const text = accessing(file, () => readFileSync(file, 'utf8'));
  try {
    return schema.parse(JSON.parse(text));
  } catch (error) {
    const reason =
      error instanceof z.ZodError ? 'another version of seatrial may have written it' : messageOf(error);
    throw new InputError(`${file} cannot be read: ${reason}`);
  }
}

/** A reader finds the old content or the new, never half of it. */
export function writeRecord(file: string, value: unknown): void {
  accessing(file, () => {
    writeFileSync(`${file}.new`, JSON.stringify(value), { flush: true });
    renameSync(`${file}.new`, file);
  });
}

/** Removes all but the locks and the entry named. */
export function clearSide(folder: string, spared?: string): void {
  const side = sideOf(folder);
  const names = filesIn(side).filter((name) => !isLockFile(name) && name !== spared);
  accessing(side, () => {
    for (const name of names) rmSync(join(side, name), { recursive: true, force: true });
  });
}

/** Whether a side folder without a plan holds only what a run writes before its plan, or leaves in clearing up. */
export function isOwnSide(folder: string): boolean {
  return filesIn(sideOf(folder)).every((name) => /^(lock-|part-|run\.json|slurm$|next$|scratch$)/.test(name));
}
