import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { accessing } from '../data/read-text.js';
import { InputError } from '../settings/input-error.js';
import { filesIn } from './output-folder.js';

const STAGING_NAME = /^unfinished-(\d+)-\w{6}$/;

/** Makes the side folder for a run's rows, named after its process, and clears those that stopped runs left. */
export function makeStagingFolder(folder: string, force: boolean): string {
  const earlier = filesIn(folder).filter((name) => STAGING_NAME.test(name));
  const writer = earlier.map((name) => Number(name.split('-')[1])).find(isAnotherLiveProcess);
  if (writer !== undefined && !force) {
    throw new InputError(
      `${folder} is being written by process ${writer}. Choose another folder with --out, or add --force to take it over.`,
    );
  }
  return accessing(folder, () => {
    for (const name of earlier) rmSync(join(folder, name), { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    return mkdtempSync(join(folder, `unfinished-${process.pid}-`));
  });
}

function isAnotherLiveProcess(id: number): boolean {
  try {
    // Signal 0 only asks. In a container every run may have the same id.
    return id !== process.pid && process.kill(id, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
