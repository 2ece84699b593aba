// What a result folder keeps of a run until it is finished, by relative name.
import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { manifestSchema } from '../manifest.js';

export const SIDE = 'unfinished';
export const PLAN = `${SIDE}/run.json`;
export const SCRATCH = `${SIDE}/scratch`;
/** Submissions to Slurm, and their logs. */
export const SLURM = `${SIDE}/slurm`;
/** Whole tables that are moving into place. */
export const READY = `${SIDE}/ready`;

/** What the replicates in a side folder belong to. */
export const planSchema = z.object({
  manifest: manifestSchema,
  shard: z.object({ index: z.int().min(1), count: z.int().min(1) }).optional(),
});

export type Plan = z.infer<typeof planSchema>;

export function newWorkingFolder(prefix: string): string {
  return `${SIDE}/${prefix}${randomBytes(3).toString('hex')}`;
}

/** A Slurm task's part is labelled with its submission and number. */
export function isPartName(name: string): boolean {
  return /^part-(seatrial-[\w-]*-\d+-)?[A-Za-z\d]{6}$/.test(name);
}

/** The names of the submissions whose records are among these files. */
export function submissionsAmong(files: readonly string[]): string[] {
  return files.flatMap((name) => /^(seatrial-[\w-]*-[\da-f]{8})\.json$/.exec(name)?.[1] ?? []);
}
