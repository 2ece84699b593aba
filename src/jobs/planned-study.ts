import { resolve } from 'node:path';
import { manifestOf, obstacleToJoining } from '../harness/manifest.js';
import type { Manifest } from '../harness/study-results.js';
import { withAwaitedModules } from '../plugins/load-module.js';
import { realFolder } from '../scenarios/code-folder.js';
import { loadStudy, type Study } from '../scenarios/load-study.js';
import { storedScenario } from '../scenarios/as-of.js';
import { InputError } from '../settings/input-error.js';

/** The study of an unfinished folder. It is refused if seatrial, Node or a module has changed since, but for what `madeBy` names. */
export async function plannedStudy(
  folder: string,
  manifest: Manifest,
  madeBy: Partial<Manifest> = {},
): Promise<Study> {
  const scenario = storedScenario(manifest.scenario, manifest.productVersion, manifest.cells);
  const study = await withAwaitedModules(() =>
    loadStudy(
      typeof scenario.folder === 'string'
        ? { ...scenario, folder: resolve(realFolder(folder), scenario.folder) }
        : scenario,
    ),
  );
  const difference = obstacleToJoining(manifest, { ...manifestOf(study), ...madeBy });
  if (difference !== undefined) throw new InputError(`${folder} holds a run with ${difference}.`);
  return study;
}
