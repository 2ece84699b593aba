import { z } from 'zod';
import type { Estimator } from '../estimators/estimator.js';
import { ESTIMATORS } from '../estimators/registry.js';
import { demandsOf, observationModel, type ObservationModel } from '../observation/observation-model.js';
import { observationSchema } from '../observation/settings.js';
import type { Stock } from '../operating-models/operating-model.js';
import { OPERATING_MODELS } from '../operating-models/registry.js';
import { settingError, under } from '../settings/input-error.js';
import { parseSettings } from '../settings/parse-settings.js';
import { suggest } from '../settings/suggest.js';
import type { Tree } from '../settings/tree.js';

export interface NamedEstimator {
  readonly name: string;
  readonly estimator: Estimator;
  readonly settings: object;
}

/** A cell's models, checked and ready to run, for one set of drawn values. */
export interface Design {
  readonly stock: Stock;
  readonly observation: ObservationModel;
  /** In order of name. */
  readonly estimators: readonly NamedEstimator[];
  /** The sections with every default filled in. */
  readonly resolved: Tree;
}

const typed = z.looseObject({ type: z.string().optional() });
const sectionsSchema = z.strictObject({
  operatingModel: typed,
  observation: z.looseObject({}).default({}),
  estimators: z.record(z.string().min(1), typed).default({}),
});

export function findByType<Part extends { readonly type: string }>(
  parts: readonly Part[],
  type: string | undefined,
): Part {
  const part = parts.find((candidate) => candidate.type === type);
  if (part) return part;
  const known = parts.map((candidate) => candidate.type);
  throw settingError(
    [],
    `${type === undefined ? 'missing' : `"${type}" is not known`}. ${suggest(type ?? '', known)}`,
  );
}

/** Throws a SettingError for any setting that is wrong, alone or beside another. */
export function designOf(settings: Tree): Design {
  const sections = parseSettings(sectionsSchema, settings);
  const { type = 'age-structured', ...writtenModel } = sections.operatingModel;
  const model = under(['operatingModel', 'type'], () => findByType(OPERATING_MODELS, type));
  const modelSettings = under(['operatingModel'], () => parseSettings(model.settings, writtenModel));
  const observationSettings = under(['observation'], () =>
    parseSettings(observationSchema, sections.observation),
  );
  const stock = under(['operatingModel'], () => model.create(modelSettings, demandsOf(observationSettings)));
  const observation = under(['observation'], () => observationModel(observationSettings, stock));
  const estimators = Object.keys(sections.estimators)
    .sort()
    .map((name) =>
      under(['estimators', name], () => namedEstimator(name, sections.estimators[name], observation)),
    );
  return {
    stock,
    observation,
    estimators,
    resolved: {
      operatingModel: { type, ...modelSettings },
      observation: observationSettings,
      estimators: Object.fromEntries(
        estimators.map(({ name, estimator, settings: own }) => [name, { type: estimator.type, ...own }]),
      ),
    },
  };
}

function namedEstimator(
  name: string,
  { type, ...written }: z.infer<typeof typed>,
  { outline }: ObservationModel,
): NamedEstimator {
  const byName = ESTIMATORS.some((estimator) => estimator.type === name) ? name : undefined;
  const estimator = under(['type'], () => findByType(ESTIMATORS, type ?? byName));
  const settings = parseSettings(estimator.settings, written);
  const missing = estimator.needs(settings).find((table) => !outline.tables.includes(table));
  if (missing) {
    const section = missing === 'index' ? 'indices' : missing;
    throw settingError([], `needs the ${missing} table, but observation.${section} gives none`);
  }
  estimator.check?.(settings, outline);
  return { name, estimator, settings };
}
