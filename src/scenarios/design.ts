import { z } from 'zod';
import type { KnownBiology } from '../data/known-biology.js';
import type { Estimator } from '../estimators/estimator.js';
import { standInSchemeNotices } from '../estimators/fasst/true-scheme.js';
import { type ManagementPlan, managementPlan } from '../management/plan.js';
import { managementSchema, type StandIn, standInSchema } from '../management/settings.js';
import { once } from '../numerics/once.js';
import { demandsOf, observationModel, type ObservationModel } from '../observation/observation-model.js';
import { observationSchema, type ObservationSettings } from '../observation/settings.js';
import type { Stock } from '../operating-models/operating-model.js';
import { settingError, under } from '../settings/input-error.js';
import { parseSettings } from '../settings/parse-settings.js';
import { quote } from '../settings/short-text.js';
import type { Tree } from '../settings/tree.js';
import { curveNotices } from './curve-notices.js';
import { knownBiologyOf } from './known-biology.js';
import { chooseEstimator, chooseModel, chooseRule } from './parts.js';

export interface NamedEstimator {
  readonly name: string;
  readonly estimator: Estimator;
  readonly settings: object;
  /** The keys that say which estimator it is. */
  readonly identity: Tree;
  /** Peels for Mohn's rho in each replicate. */
  readonly retrospective?: number;
}

/** A cell's models, checked and ready to run, for one set of drawn values. */
export interface Design {
  readonly stock: Stock;
  readonly observation: ObservationModel;
  /** In order of name, without the stand-ins. */
  readonly estimators: readonly NamedEstimator[];
  readonly known: () => Omit<KnownBiology, 'production'>;
  readonly management?: ManagementPlan;
  /** Of settings that are allowed, but may not do what was meant. */
  readonly notices: () => readonly string[];
  /** The sections with every default filled in. */
  readonly resolved: Tree;
}

const section = z.looseObject({});
const sectionsSchema = z.strictObject({
  operatingModel: section,
  observation: section.default({}),
  estimators: z
    .record(z.string().min(1), z.looseObject({ retrospective: z.int().min(1).max(50).optional() }))
    .default({}),
  management: managementSchema.optional(),
  folder: z.string().default('.'),
});

const STAND_INS = ['perfect', 'shortcut'];

/** A stand-in is written among the estimators, but is fitted to nothing. */
export function isStandIn(name: string, written: Tree): boolean {
  return STAND_INS.some((type) => type === (written.type ?? name)) && !('module' in written);
}

/** Throws a SettingError for any setting that is wrong, alone or beside another. */
export function designOf(settings: Tree): Design {
  const sections = parseSettings(sectionsSchema, settings);
  const model = under(['operatingModel'], () => chooseModel(sections.operatingModel, sections.folder));
  const modelSettings = under(['operatingModel'], () => parseSettings(model.part.settings, model.settings));
  const observationSettings = under(['observation'], () =>
    parseSettings(observationSchema, sections.observation),
  );
  const { estimators, standIns } = parseEstimators(sections);
  const observed = demandsOf(observationSettings);
  const demands = {
    ...observed,
    ages: observed.ages || estimators.some(({ estimator }) => estimator.followsCohorts),
    futureYears: sections.management?.years ?? 0,
  };
  const stock = under(['operatingModel'], () => model.part.create(modelSettings, demands));
  const observation = under(['observation'], () => observationModel(observationSettings, stock));
  for (const named of estimators)
    under(['estimators', named.name], () => {
      checkEstimator(named, observation);
    });
  const written = sections.management;
  const management =
    written &&
    under(['management'], () =>
      managementPlan(written, {
        outline: observation.outline,
        fleets: stock.structure.fleets,
        estimators: new Map(estimators.map((named) => [named.name, named])),
        standIns: new Map([
          ...STAND_INS.map((type) => [type, standInSchema.parse({ type })] as const),
          ...standIns,
        ]),
        chooseRule: (rule) => chooseRule(rule, sections.folder),
      }),
    );
  const resolved = {
    operatingModel: { ...model.identity, ...modelSettings },
    observation: observationSettings,
    estimators: Object.fromEntries<object>([
      ...estimators.map(
        ({ name, identity, settings: own, retrospective }) =>
          [name, { ...identity, ...own, ...(retrospective && { retrospective }) }] as const,
      ),
      ...standIns,
    ]),
    ...(management && { management: management.resolved }),
  };
  return {
    stock,
    observation,
    estimators,
    known: once(() => knownBiologyOf(stock, observationSettings)),
    management,
    notices: once(() => [
      ...curveNotices(resolved, stock),
      ...(stock.notices ?? []),
      ...estimators.flatMap((named) => standInSchemeNotices(named, stock.fasstSettings)),
      ...(management ? managementNotices(management, observationSettings, [...standIns.keys()]) : []),
    ]),
    resolved,
  };
}

function managementNotices(
  { procedures, notices }: ManagementPlan,
  { catch: catches }: ObservationSettings,
  standIns: readonly string[],
): string[] {
  const isHidden = [catches, ...Object.values(catches.fleets)].some(
    ({ underReporting = 0 }) => underReporting > 0,
  );
  const isKept = procedures.every(({ implementation }) => implementation.bias === 0);
  return [
    ...notices,
    ...standIns
      .filter((name) => !procedures.some(({ estimator }) => estimator === name))
      .map((name) => `The stand-in ${quote(name)} has no effect, since no procedure names it.`),
    ...(isHidden && isKept && procedures.some(({ rule }) => !rule.setsEffort)
      ? [
          'Catch is under-reported, yet the fleets keep to limits that are set from the reports, which flatters a ' +
            'procedure. For fleets that hide a share u and go on doing so, set implementation.bias to u/(1 - u).',
        ]
      : []),
  ];
}

function parseEstimators({ estimators: all, management, folder }: z.infer<typeof sectionsSchema>): {
  estimators: NamedEstimator[];
  standIns: Map<string, StandIn>;
} {
  const estimators: NamedEstimator[] = [];
  const standIns = new Map<string, StandIn>();
  for (const name of Object.keys(all).sort()) {
    under(['estimators', name], () => {
      if (isStandIn(name, all[name])) {
        if (!management) throw settingError([], 'a stand-in serves only the procedures under `management`');
        standIns.set(name, parseSettings(standInSchema, { type: name, ...all[name] }));
        return;
      }
      const { retrospective, ...written } = all[name];
      const { part: estimator, identity, settings } = chooseEstimator(written, name, folder);
      estimators.push({
        name,
        estimator,
        identity,
        retrospective,
        settings: parseSettings(estimator.settings, settings),
      });
    });
  }
  return { estimators, standIns };
}

function checkEstimator({ estimator, settings }: NamedEstimator, { outline }: ObservationModel): void {
  const missing = estimator.needs(settings).find((table) => !outline.tables.includes(table));
  if (missing) {
    const section = missing === 'index' ? 'indices' : missing;
    throw settingError([], `needs the ${missing} table, but observation.${section} gives none`);
  }
  estimator.check?.(settings, outline);
}
