import { readFileSync } from 'node:fs';
import { join } from 'node:path';

function wordsIn(file: string): string[] {
  try {
    return readFileSync(file, 'utf8').trim().split(/\s+/);
  } catch {
    return [];
  }
}

/** Quota over period, both in microseconds. No limit is written `max` in version 2, and -1 in version 1. */
function coresOf(group: string): number {
  const [quota, period] = ['cpu.max', 'cpu.cfs_quota_us', 'cpu.cfs_period_us'].flatMap((name) =>
    wordsIn(join(group, name)).map(Number),
  );
  return quota > 0 && period > 0 ? Math.ceil(quota / period) : Infinity;
}

/** The cores that this process's control group and those above it allow, rounded up. Infinity without a quota. */
export function cpuQuota(root = '/'): number {
  const groups = wordsIn(join(root, 'proc/self/cgroup')).flatMap((line) => {
    const [, controllers, path = ''] = line.split(':');
    if (!path.startsWith('/') || (controllers !== '' && !controllers.split(',').includes('cpu'))) return [];
    // A container may see its own group at the mount's top, under whatever path the host gives it.
    const steps = path.split('/').filter((step) => step !== '..');
    const mounts = controllers === '' ? [''] : [controllers, 'cpu'];
    return mounts.flatMap((mount) =>
      steps.map((_, depth) => join(root, 'sys/fs/cgroup', mount, ...steps.slice(0, depth + 1))),
    );
  });
  return Math.min(...groups.map(coresOf));
}
