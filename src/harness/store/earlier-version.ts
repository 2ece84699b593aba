// Rows from two versions never share a table, since the later may have corrected a result.
import { isAbsolute, join, posix } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { overrideAt } from '../../settings/override.js';
import { PRODUCT_VERSION } from '../../version.js';
import { differenceBetween, MANIFEST_FILE, readManifest } from '../manifest.js';
import { PAGE_FILE } from '../output-folder.js';
import { filesIn } from '../output/folder-content.js';
import type { OwnedFiles } from '../output/owned-files.js';
import type { Manifest } from '../study-results.js';
import { resultTables } from '../summary-tables.js';

export function isEarlierVersion(version: string): boolean {
  return version.localeCompare(PRODUCT_VERSION, 'en', { numeric: true }) < 0;
}

/** Whether `stored` is the run that `next` describes, or the start of it, made by an earlier version. */
export function isEarlierRun(stored: Manifest, next: Manifest): boolean {
  const { productVersion } = next;
  return (
    isEarlierVersion(stored.productVersion) &&
    stored.productVersion !== productVersion &&
    stored.replicates <= next.replicates &&
    (differenceBetween({ ...stored, productVersion }, next) === undefined ||
      isDeepStrictEqual(apartFromScheme(stored), apartFromScheme(next)))
  );
}

/** A preset's scheme may have been corrected. One that the user wrote is in the scenario. */
function apartFromScheme({ scenario, cells }: Manifest): unknown {
  const rest = cells.map((cell) => overrideAt(cell, ['operatingModel', 'scheme'], null));
  return JSON.parse(JSON.stringify([{ ...scenario, replicates: null }, rest]));
}

export function earlierRunIn(folder: string, next: Manifest): Manifest | undefined {
  const stored = filesIn(folder).includes(MANIFEST_FILE) ? readManifest(folder) : undefined;
  return stored && isEarlierRun(stored, next) ? stored : undefined;
}

/** The notice for a folder that already has every replicate, and so is left as it is. */
export function wholeEarlierRun(folder: string, next: Manifest): string | undefined {
  const stored = earlierRunIn(folder, next);
  if (stored?.replicates !== next.replicates) return undefined;
  return (
    `These are the results of seatrial ${stored.productVersion}, which this version may correct. ` +
    'Run the study into another folder, and `seatrial compare` the two.'
  );
}

/** Moves a finished run into a result folder of its own, within this one. Returns the notice. */
export function keepEarlierRun(owned: OwnedFiles, stored: Manifest): string {
  const aside = `seatrial-${stored.productVersion.replace(/[^\w.-]/g, '-')}`;
  const figures = owned.names.filter((name) => name.startsWith('figures/'));
  const code = stored.scenario.folder;
  const scenario =
    typeof code === 'string' && !isAbsolute(code)
      ? { ...stored.scenario, folder: posix.join('..', code) }
      : stored.scenario;
  // The manifest goes last, so a move that was cut short is taken up again.
  owned.move([...resultTables(stored), PAGE_FILE, ...figures].map((name) => [name, `${aside}/${name}`]));
  owned.writeWhole(`${aside}/${MANIFEST_FILE}`, `${JSON.stringify({ ...stored, scenario }, null, 2)}\n`);
  owned.remove([MANIFEST_FILE]);
  return (
    `The ${stored.replicates} replicates of seatrial ${stored.productVersion} are computed again, since this version ` +
    `may correct them. They are kept in ${join(owned.folder, aside)}, for \`seatrial compare\`.`
  );
}
