import { z } from 'zod';
import type { KnownBiology } from '../data/known-biology.js';
import type { Estimator } from '../estimators/estimator.js';
import { ESTIMATORS } from '../estimators/registry.js';
import { once } from '../numerics/once.js';
import { demandsOf, observationModel, type ObservationModel } from '../observation/observation-model.js';
import { observationSchema } from '../observation/settings.js';
import type { Stock } from '../operating-models/operating-model.js';
import { OPERATING_MODELS } from '../operating-models/registry.js';
import { settingError, under } from '../settings/input-error.js';
import { parseSettings } from '../settings/parse-settings.js';
import { suggest } from '../settings/suggest.js';
import type { Tree } from '../settings/tree.js';
import { knownBiologyOf } from './known-biology.js';

export interface NamedEstimator {
  readonly name: string;
  readonly estimator: Estimator;
  readonly settings: object;
  readonly known: () => Omit<KnownBiology, 'production'>;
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
  const parsed = Object.keys(sections.estimators)
    .sort()
    .map((name) => under(['estimators', name], () => parseEstimator(name, sections.estimators[name])));
  const observed = demandsOf(observationSettings);
  const demands = {
    ...observed,
    ages: observed.ages || parsed.some(({ estimator }) => estimator.followsCohorts),
  };
  const stock = under(['operatingModel'], () => model.create(modelSettings, demands));
  const observation = under(['observation'], () => observationModel(observationSettings, stock));
  const known = once(() => knownBiologyOf(stock, observationSettings));
  const estimators = parsed.map((named) => ({ ...named, known }));
  for (const named of estimators)
    under(['estimators', named.name], () => {
      checkEstimator(named, observation);
    });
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

function parseEstimator(
  name: string,
  { type, ...written }: z.infer<typeof typed>,
): Omit<NamedEstimator, 'known'> {
  const byName = ESTIMATORS.some((estimator) => estimator.type === name) ? name : undefined;
  const estimator = under(['type'], () => findByType(ESTIMATORS, type ?? byName));
  return { name, estimator, settings: parseSettings(estimator.settings, written) };
}

function checkEstimator({ estimator, settings }: NamedEstimator, { outline }: ObservationModel): void {
  const missing = estimator.needs(settings).find((table) => !outline.tables.includes(table));
  if (missing) {
    const section = missing === 'index' ? 'indices' : missing;
    throw settingError([], `needs the ${missing} table, but observation.${section} gives none`);
  }
  estimator.check?.(settings, outline);
}
