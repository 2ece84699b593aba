import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { CONDITIONED } from '../conditioning/index.js';
import { COMMAND_TYPE } from '../plugins/command-estimator.js';
import { asTree, type Tree, valueAt } from '../settings/tree.js';

/** Whether a cell's settings name a module, a command or a data set. */
export function namesFiles(settings: Tree): boolean {
  return namesCode(settings) || asTree(settings.operatingModel).type === CONDITIONED.type;
}

/** Whether they name a module or a command. */
export function namesCode({ operatingModel, estimators, management }: Tree): boolean {
  const procedures = Object.values(asTree(valueAt(management, ['procedures'])));
  const { scheme } = asTree(operatingModel);
  return [
    operatingModel,
    scheme,
    ...Object.values(asTree(estimators)),
    ...procedures.map((own) => asTree(own).rule),
  ]
    .map(asTree)
    .some((part) => 'module' in part || part.type === COMMAND_TYPE);
}

/** Absolute, and without links as far as it exists, so that `..` from it means one thing. */
export function realFolder(folder: string): string {
  const path = resolve(folder);
  if (existsSync(path)) return realpathSync(path);
  return dirname(path) === path ? path : join(realFolder(dirname(path)), basename(path));
}

/** A path that holds on any system, and wherever the two are moved together. */
export function pathFrom(folder: string, target: string): string {
  return relative(realFolder(folder), target).split(sep).join('/') || '.';
}

/** A study's `scenario` as it should be written in a file in this folder, so that its code is found again. */
export function scenarioIn(folder: string, scenario: Tree): Tree {
  return typeof scenario.folder === 'string'
    ? { ...scenario, folder: pathFrom(folder, scenario.folder) }
    : scenario;
}
