import { basename, join, resolve } from 'node:path';
import { safeFileName, writeFiles } from '../harness/output-folder.js';
import { fitTables } from '../report/fit-tables.js';
import type { Fit } from './fit.js';

const LONGEST_NAME = 60;

/** The folder for the page of one of several data sets. Its place among them keeps equal names apart. */
export function pageFolder(position: number, path: string): string {
  return `${position + 1}-${safeFileName(basename(resolve(path))).slice(0, LONGEST_NAME)}`;
}

/** Writes the tables of all the fits, and each one's page in the subfolder that is its key. Returns the pages' paths. */
export async function writeFits(
  folder: string,
  fits: ReadonlyMap<string, Fit>,
  force: boolean,
): Promise<string[]> {
  // Loaded on demand, since the plotting libraries take longer to load than a fit takes to run.
  const { fitPage } = await import('../report/fit-page.js');
  const files = fitTables([...fits.values()]);
  for (const [subfolder, fit] of fits) {
    for (const [name, content] of Object.entries(fitPage(fit))) files[join(subfolder, name)] = content;
  }
  writeFiles(folder, files, force);
  return [...fits.keys()].map((subfolder) => join(folder, subfolder, 'report.html'));
}
