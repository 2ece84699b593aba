// The two tables of `verify --out`, written and read.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { formatRows, number, optionalNumber, readRows, text } from '../harness/typed-table.js';
import { InputError } from '../settings/input-error.js';
import type { VerificationRecord } from '../verification/record.js';

const CHECKS_FILE = 'checks.csv';
const CONVERGENCE_FILE = 'convergence.csv';

const flag = z.enum(['true', 'false']).transform((cell) => cell === 'true');

const CHECKS = z.object({
  scheme: text,
  solution: text,
  quantity: text,
  value: optionalNumber,
  exact: optionalNumber,
  error: optionalNumber,
  atLeast: optionalNumber,
  atMost: optionalNumber,
  passed: flag,
  // Version 0.1.0 has no such column.
  waived: flag.default(false),
});
const CONVERGENCE = z.object({ scheme: text, width: number, l1Error: optionalNumber });

/** File name to content. */
export function recordFiles({ checks, convergence }: VerificationRecord): Record<string, string> {
  const rows = checks.map((check) => ({
    ...check,
    passed: String(check.passed),
    waived: String(check.waived),
  }));
  return {
    [CHECKS_FILE]: formatRows(CHECKS, rows),
    [CONVERGENCE_FILE]: formatRows(CONVERGENCE, convergence),
  };
}

/** A folder that also holds a run counts as the run's. */
export function isVerifyFolder(folder: string): boolean {
  return existsSync(join(folder, CHECKS_FILE)) && !existsSync(join(folder, 'manifest.json'));
}

export function readRecord(folder: string): VerificationRecord {
  const missing = [CHECKS_FILE, CONVERGENCE_FILE].find((name) => !existsSync(join(folder, name)));
  if (missing !== undefined) {
    const fault = existsSync(folder) ? `has no ${missing}` : 'no such folder';
    throw new InputError(`${folder}: ${fault}; expected a folder that \`seatrial verify --out\` wrote`);
  }
  return {
    checks: readRows(CHECKS, join(folder, CHECKS_FILE)),
    convergence: readRows(CONVERGENCE, join(folder, CONVERGENCE_FILE)),
  };
}
