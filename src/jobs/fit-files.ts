import { basename, join, posix, resolve } from 'node:path';
import { PAGE_FILE, type Replacing, writeFiles } from '../harness/output-folder.js';
import { safeFileName } from '../harness/output/file-names.js';
import { fitTables } from '../report/fit-tables.js';
import type { Fit } from './fit.js';

const LONGEST_NAME = 60;

/** The folder for the page of one of several data sets. Its place among them keeps equal names apart. */
export function pageFolder(position: number, path: string): string {
  const start = safeFileName(basename(resolve(path))).slice(0, LONGEST_NAME);
  // Windows drops a dot or space at the end, and half a character is no name anywhere.
  return `${position + 1}-${start.replace(/[. \ud800-\udbff]+$/, '')}`;
}

/** Writes the tables of all the fits, and each one's page in the subfolder that is its key. Returns the pages' paths. */
export async function writeFits(
  folder: string,
  fits: ReadonlyMap<string, Fit>,
  options: Replacing,
): Promise<string[]> {
  // Loaded on demand, since the plotting libraries take longer to load than a fit takes to run.
  const { fitPage } = await import('../report/fit-page.js');
  const files = fitTables([...fits.values()]);
  for (const [subfolder, fit] of fits) {
    for (const [name, content] of Object.entries(fitPage(fit))) files[posix.join(subfolder, name)] = content;
  }
  writeFiles(folder, files, options);
  return [...fits.keys()].map((subfolder) => join(folder, subfolder, PAGE_FILE));
}
