import { spawnSync } from 'node:child_process';

/** Where a child can lead a process group, which is killed whole and gets none of its parent's signals. */
export const HAS_PROCESS_GROUPS = process.platform !== 'win32';

/** Ends such a child, with the processes that it started. */
export function killTree(pid: number | undefined): void {
  if (pid === undefined) return;
  try {
    if (HAS_PROCESS_GROUPS) process.kill(-pid, 'SIGKILL');
    else spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']);
  } catch {
    // All of them have ended already.
  }
}
