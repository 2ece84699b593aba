import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { accessing } from '../../data/read-text.js';
import { InputError, messageOf } from '../../settings/input-error.js';
import { entryAt } from '../output/folder-content.js';
import type { OwnedFiles } from '../output/owned-files.js';
import { partFiles } from '../output/released-files.js';
import { PLAN, type Plan, planSchema, SIDE } from './side-names.js';

/** Where a result folder keeps all that belongs to a run until it is finished. */
export function sideOf(folder: string): string {
  return join(folder, SIDE);
}

export function hasPlan(folder: string): boolean {
  return entryAt(join(folder, PLAN)) !== undefined;
}

export function readPlan(folder: string): Plan {
  return readRecord(join(folder, PLAN), planSchema);
}

export function writePlan(owned: OwnedFiles, plan: Readonly<Record<keyof Plan, unknown>>): void {
  owned.writeWhole(PLAN, JSON.stringify(plan));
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

/** The side folder's files that are seatrial's, apart from locks. */
export function sideFiles(owned: OwnedFiles): string[] {
  if (owned.has(PLAN)) owned.adopt(partFiles(owned.folder));
  return owned.names.filter((name) => name.startsWith(`${SIDE}/`));
}

export function clearSide(owned: OwnedFiles): void {
  owned.remove(sideFiles(owned));
}
