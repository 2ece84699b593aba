import type { Estimator } from '../estimators/estimator.js';
import { ESTIMATORS } from '../estimators/registry.js';
import type { Rule } from '../management/rule.js';
import { RULES } from '../management/rules/registry.js';
import type { OperatingModel } from '../operating-models/operating-model.js';
import { OPERATING_MODELS } from '../operating-models/registry.js';
import { settingError, under } from '../settings/input-error.js';
import { suggest } from '../settings/suggest.js';
import type { Tree } from '../settings/tree.js';
import { describeValue } from './cells.js';

/** A model, estimator or rule, with what was written for it split into the keys that chose it and the rest. */
export interface Chosen<Part> {
  readonly part: Part;
  readonly identity: Tree;
  readonly settings: Tree;
}

export function findByType<Part extends { readonly type: string }>(
  parts: readonly Part[],
  type: unknown,
): Part {
  const part = parts.find((candidate) => candidate.type === type);
  if (part) return part;
  const name = type === undefined ? '' : describeValue(type);
  const known = parts.map((candidate) => candidate.type);
  throw settingError(
    [],
    `${type === undefined ? 'missing' : `"${name}" is not known`}. ${suggest(name, known)}`,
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

export function chooseModel(written: Tree): Chosen<OperatingModel> {
  return choose(OPERATING_MODELS, written, 'age-structured');
}

/** An estimator that is named after its type need not give it. */
export function chooseEstimator(written: Tree, name: string): Chosen<Estimator> {
  return choose(ESTIMATORS, written, ESTIMATORS.some(({ type }) => type === name) ? name : undefined);
}

export function chooseRule(written: Tree): Chosen<Rule> {
  return choose(RULES, written);
}
