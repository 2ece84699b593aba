import { z } from 'zod';
import { fasst, fasstUnder } from '../operating-models/fasst/index.js';
import type { FasstSettings } from '../operating-models/fasst/settings.js';
import type { OperatingModel } from '../operating-models/operating-model.js';
import { describeProblem, rewritingProblems, settingError, under } from '../settings/input-error.js';
import { parseSettings } from '../settings/parse-settings.js';
import { isTree, type Tree } from '../settings/tree.js';
import { audited } from '../transport/audited-scheme.js';
import type { Scheme } from '../transport/scheme.js';
import { loadModule } from './load-module.js';
import { pluggedScheme } from './plugged-scheme.js';

/** Throws a SettingError unless the file exports a scheme. */
export function loadScheme(path: string, folder: string): { scheme: Scheme; sha256: string } {
  const { exported, sha256 } = loadModule(path, folder);
  if (!isTree(exported) || !['name', 'order', 'limiter', 'flux', 'grow'].some((key) => key in exported))
    throw settingError([], `${path}: expected a scheme as its default export`);
  const scheme = rewritingProblems(
    (problem) => ({ path: [], reason: `${path}: ${describeProblem(problem)}` }),
    () => pluggedScheme(exported, path),
  );
  return { scheme, sha256 };
}

/** FASST, solved by the module that its written `scheme` names. */
export function fasstWithModule(written: Tree, folder: string): OperatingModel<FasstSettings> {
  const beside = ['limiter', 'stepping', 'splitting'].find((key) => key in written);
  if (beside !== undefined)
    throw settingError([], `give module or ${beside}, not both: a module sets its own ${beside}`);
  return under(['module'], () => {
    const path = parseSettings(z.string(), written.module);
    const { scheme, sha256 } = loadScheme(path, folder);
    const model = fasstUnder(audited(scheme, (what) => new Error(`${path}: ${what}`)));
    // The hash is for the record, and is no setting of the model.
    return {
      ...model,
      settings: fasst.settings.transform((own) => ({ ...own, scheme: { ...own.scheme, sha256 } })),
      create: (own, demands) =>
        model.create({ ...own, scheme: { module: path, stepsPerMonth: own.scheme.stepsPerMonth } }, demands),
    };
  });
}
