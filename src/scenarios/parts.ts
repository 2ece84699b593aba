import { resolve } from 'node:path';
import { z } from 'zod';
import { CONDITIONED, conditionedOn } from '../conditioning/index.js';
import type { Estimator } from '../estimators/estimator.js';
import { ESTIMATORS } from '../estimators/registry.js';
import type { Rule } from '../management/rule.js';
import { RULES } from '../management/rules/registry.js';
import type { OperatingModel } from '../operating-models/operating-model.js';
import { OPERATING_MODELS } from '../operating-models/registry.js';
import { COMMAND_TYPE, commandEstimator, commandSchema } from '../plugins/command-estimator.js';
import { estimatorFromModule } from '../plugins/estimator-module.js';
import { forgetEditedModules, hashOfFiles, loadModule, MODULE_FILE } from '../plugins/load-module.js';
import { modelFromModule } from '../plugins/model-module.js';
import { ruleFromModule } from '../plugins/rule-module.js';
import { filesOfCommand } from '../plugins/run-command.js';
import { fasstWithModule } from '../plugins/scheme-module.js';
import { settingError, under } from '../settings/input-error.js';
import { parseSettings } from '../settings/parse-settings.js';
import { quote } from '../settings/short-text.js';
import { suggest } from '../settings/suggest.js';
import { asTree, type Tree } from '../settings/tree.js';
import { describeValue } from './cells.js';
import { conditioningFit } from './conditioning-fit.js';

/** A model, estimator or rule, with what was written for it split into the keys that chose it and the rest. */
export interface Chosen<Part> {
  readonly part: Part;
  readonly identity: Tree;
  readonly settings: Tree;
}

function findByType<Part extends { readonly type: string }>(parts: readonly Part[], type: unknown): Part {
  const part = parts.find((candidate) => candidate.type === type);
  if (part) return part;
  const name = type === undefined ? '' : describeValue(type);
  const known = parts.map((candidate) => candidate.type);
  throw settingError(
    [],
    `${type === undefined ? 'missing' : `${quote(name)} is not known`}. ${suggest(name, known)}`,
  );
}

function choose<Part extends { readonly type: string }>(
  parts: readonly Part[],
  { type, ...settings }: Tree,
  usualType?: string,
): Chosen<Part> {
  const part = under(['type'], () => findByType(parts, type ?? usualType));
  return { part, identity: { type: part.type }, settings };
}

function chooseModule<Part>(
  adapt: (path: string, exported: unknown) => Part,
  { module: written, ...settings }: Tree,
  folder: string,
): Chosen<Part> {
  if ('type' in settings) throw settingError([], 'give type or module, not both');
  return under(['module'], () => {
    const path = parseSettings(z.string(), written);
    const { exported, sha256 } = loadModule(path, folder);
    return { part: adapt(path, exported), identity: { module: path, sha256 }, settings };
  });
}

// The paths of modules, commands and data count from `folder`.

export function chooseModel(written: Tree, folder: string): Chosen<OperatingModel> {
  if ('module' in written) return chooseModule(modelFromModule, written, folder);
  const { part, identity, settings } = choose([...OPERATING_MODELS, CONDITIONED], written, 'age-structured');
  const scheme = asTree(settings.scheme);
  if (part.type === 'fasst' && 'module' in scheme)
    return { part: under(['scheme'], () => fasstWithModule(scheme, folder)), identity, settings };
  if ('create' in part) return { part, identity, settings };
  const { fit, sha256 } = conditioningFit(parseSettings(part.settings, settings), folder);
  return {
    part: conditionedOn(fit),
    identity: { ...identity, sha256, fitSettings: fit.problem.settings },
    settings,
  };
}

/** An estimator that is named after its type need not give it. */
export function chooseEstimator(written: Tree, name: string, folder: string): Chosen<Estimator> {
  if ('module' in written) return chooseModule(estimatorFromModule, written, folder);
  const usualType = ESTIMATORS.some(({ type }) => type === name) ? name : undefined;
  const chosen = choose<Estimator>([...ESTIMATORS, commandEstimator(folder)], written, usualType);
  if (chosen.part.type !== COMMAND_TYPE) return chosen;
  const own = parseSettings(commandSchema, chosen.settings);
  const sha256 = hashOfFiles(filesOfCommand(own.command, resolve(folder, own.folder)));
  return { ...chosen, identity: { ...chosen.identity, sha256 } };
}

export function chooseRule(written: Tree, folder: string): Chosen<Rule> {
  return 'module' in written ? chooseModule(ruleFromModule, written, folder) : choose(RULES, written);
}

/** For a fit: a type, or the path of a module from the current folder. A command's paths count from `folder`. */
export function findEstimator(name: string, folder: string): Estimator {
  if (!MODULE_FILE.test(name)) return findByType<Estimator>([...ESTIMATORS, commandEstimator(folder)], name);
  forgetEditedModules();
  return estimatorFromModule(name, loadModule(name, '.').exported);
}
