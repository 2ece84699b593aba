import type { DataOutline } from '../data/data-set.js';
import type { Estimator } from '../estimators/estimator.js';
import { settingError, under } from '../settings/input-error.js';
import { parseSettings } from '../settings/parse-settings.js';
import { suggest } from '../settings/suggest.js';
import type { Tree } from '../settings/tree.js';
import { checkFallback } from './fallback.js';
import type { Scoring } from './projection.js';
import type { Rule } from './rule.js';
import type { Cycle, ManagementSettings, StandIn } from './settings.js';
import { unusedSettings } from './unused-settings.js';

/** A rule, what informs it, and when. */
export interface Procedure extends Cycle {
  readonly name: string;
  readonly rule: Rule;
  readonly ruleSettings: object;
  /** The name of its estimator, and that estimator's settings if it is a stand-in. */
  readonly estimator?: string;
  readonly standIn?: StandIn;
}

export interface ManagementPlan extends Pick<ManagementSettings, 'agreedCatches'> {
  readonly years: readonly [first: number, last: number];
  /** By fleet, summing to 1. */
  readonly allocation?: readonly number[];
  /** In order of name. */
  readonly procedures: readonly Procedure[];
  readonly scoring: Scoring;
  readonly notices: readonly string[];
  /** With every default filled in. */
  readonly resolved: Tree;
}

/** What the rest of the scenario offers the procedures. */
export interface Surroundings {
  readonly outline: DataOutline;
  readonly fleets: readonly string[];
  readonly estimators: ReadonlyMap<string, { readonly estimator: Estimator; readonly settings: object }>;
  readonly standIns: ReadonlyMap<string, StandIn>;
  /** Takes the keys that say which rule it is, and leaves its settings. */
  readonly chooseRule: (written: Tree) => {
    readonly part: Rule;
    readonly identity: Tree;
    readonly settings: Tree;
  };
}

/** Throws a SettingError for any procedure that could never run. */
export function managementPlan(settings: ManagementSettings, surroundings: Surroundings): ManagementPlan {
  const { agreedCatches, limitReference, shutdownCatch } = settings;
  const first = surroundings.outline.years[1] + 1;
  const years = [first, first + settings.years - 1] as const;
  const { windows = [[...years]] } = settings;
  const outside = windows.findIndex(([from, to]) => from < years[0] || to > years[1]);
  if (outside >= 0)
    throw settingError(['windows', outside], `expected years of the closed loop, ${years[0]} to ${years[1]}`);
  if (new Set(windows.map(String)).size < windows.length)
    throw settingError(['windows'], 'one is listed twice');
  if (agreedCatches.length >= settings.years)
    throw settingError(['agreedCatches'], 'leaves no year to the procedures');
  const planned = Object.keys(settings.procedures)
    .sort()
    .map((name) => under(['procedures', name], () => procedureOf(name, settings, surroundings)));
  const procedures = planned.map(({ procedure }) => procedure);
  for (const procedure of procedures) {
    const isOwn = settings.procedures[procedure.name].fallback !== undefined;
    under([...(isOwn ? ['procedures', procedure.name] : []), 'fallback'], () => {
      checkFallback(procedure, procedures, isOwn);
    });
  }
  return {
    years,
    agreedCatches,
    allocation: under(['allocation'], () => allocationOf(settings.allocation, surroundings.fleets)),
    procedures,
    notices: unusedSettings(settings, procedures, surroundings),
    scoring: {
      windows: windows.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]),
      defaultWindow: windows[0],
      limitReference,
      shutdownCatch,
    },
    resolved: {
      ...settings,
      procedures: Object.fromEntries(planned.map(({ procedure, resolved }) => [procedure.name, resolved])),
    },
  };
}

function allocationOf(
  weights: ManagementSettings['allocation'],
  fleets: readonly string[],
): number[] | undefined {
  if (!weights) return undefined;
  const unknown = Object.keys(weights).find((name) => !fleets.includes(name));
  if (unknown !== undefined) throw settingError([unknown], `no such fleet. ${suggest(unknown, fleets)}`);
  const total = Object.values(weights).reduce((sum, weight) => sum + weight, 0);
  if (total === 0) throw settingError([], 'at least one fleet needs a weight above zero');
  return fleets.map((name) => (Object.hasOwn(weights, name) ? weights[name] / total : 0));
}

function procedureOf(
  name: string,
  common: ManagementSettings,
  surroundings: Surroundings,
): { procedure: Procedure; resolved: Tree } {
  const own = common.procedures[name];
  const { interval = common.interval, dataLag = common.dataLag, managementLag = common.managementLag } = own;
  const { outline } = surroundings;
  const {
    part: rule,
    identity,
    settings: written,
  } = under(['rule'], () => surroundings.chooseRule(own.rule));
  const ruleSettings = under(['rule'], () => {
    const parsed = parseSettings(rule.settings, written);
    const missing = rule.needs?.find((table) => !outline.tables.includes(table));
    if (missing) throw settingError([], `needs the ${missing} table, which observation does not give`);
    rule.check?.(parsed, outline);
    return parsed;
  });
  const limits = { ...common.limits, ...own.limits };
  if (rule.setsEffort && Object.keys(own.limits ?? {}).length > 0)
    throw settingError(['limits'], `${rule.type} sets no catch to limit`);
  if (own.limits?.whenAbove !== undefined && !rule.assessment)
    throw settingError(['limits', 'whenAbove'], `${rule.type} estimates no biomass`);
  if ((limits.minTac ?? 0) > (limits.maxTac ?? Infinity))
    throw settingError(['limits'], 'minTac must not exceed maxTac');
  if (managementLag >= common.years)
    throw settingError(['managementLag'], 'leaves no year in which advice would hold');
  const standIn = under(['estimator'], () => checkPair(own.estimator, rule, surroundings));
  return {
    procedure: {
      name,
      rule,
      ruleSettings,
      estimator: own.estimator,
      standIn,
      interval,
      dataLag,
      managementLag,
      limits,
      fallback: own.fallback ?? common.fallback,
      implementation: { ...common.implementation, ...own.implementation },
    },
    resolved: { ...own, rule: { ...identity, ...ruleSettings } },
  };
}

/** Returns the stand-in, if the name is that of one. */
function checkPair(
  name: string | undefined,
  rule: Rule,
  { estimators, standIns }: Surroundings,
): StandIn | undefined {
  if (!rule.assessment) {
    if (name !== undefined) throw settingError([], `${rule.type} uses no estimator`);
    return undefined;
  }
  const named = estimators.get(name ?? '');
  const standIn = standIns.get(name ?? '');
  if (name === undefined || (!named && !standIn)) {
    const problem = name === undefined ? `missing; ${rule.type} needs one` : 'no such estimator';
    throw settingError([], `${problem}. ${suggest(name ?? '', [...estimators.keys(), ...standIns.keys()])}`);
  }
  if (!named && standIn && rule.assessment === 'forecast') return standIn;
  if (named?.estimator.informs?.(named.settings) === rule.assessment) return undefined;
  const need =
    rule.assessment === 'forecast'
      ? 'a forecast with reference points'
      : "a depletion model's estimate for the season";
  throw settingError([], `${rule.type} needs ${need}, which "${name}" does not give`);
}
