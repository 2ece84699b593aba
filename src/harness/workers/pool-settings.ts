import { availableParallelism } from 'node:os';
import { InputError } from '../../settings/input-error.js';
import { cpuQuota } from './cpu-quota.js';

const MOST_WORKERS = 1024;
const DEFAULT_TIMEOUT = 6 * 3600;
const LONGEST_TIMEOUT = 2_000_000;

export interface PoolSettings {
  readonly workers: number;
  /** Seconds for each call of users' code or, without any, for each replicate. */
  readonly timeout: number;
}

export function poolSettings({
  workers = Math.min(availableParallelism(), cpuQuota()),
  timeout = DEFAULT_TIMEOUT,
}: Partial<PoolSettings>): PoolSettings {
  if (!(timeout > 0 && timeout <= LONGEST_TIMEOUT))
    throw new InputError(`timeout: expected seconds above 0 and at most ${LONGEST_TIMEOUT}, got ${timeout}`);
  if (!Number.isInteger(workers) || workers < 1 || workers > MOST_WORKERS)
    throw new InputError(`workers: expected a whole number from 1 to ${MOST_WORKERS}, got ${workers}`);
  return { workers, timeout };
}
