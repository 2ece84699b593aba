import type { KnownBiology } from '../../data/known-biology.js';
import { logSdOf } from '../../numerics/random-streams.js';
import { settingError } from '../../settings/input-error.js';
import { withoutNulls } from '../../settings/override.js';
import { asTree, isList, isTree, type Tree, valueAt } from '../../settings/tree.js';
import type { FasstSettings } from './settings.js';
import { trueScheme } from './true-scheme.js';

/** An exact catch would need an infinite weight, so it is given this log SD. */
const LEAST_CATCH_SD = 0.02;

/** The operating model's settings and those of its tagging, in the estimator's layout and all fixed. */
export function trueSettings(
  { model, observation }: NonNullable<KnownBiology['fasst']>,
  written: FasstSettings,
): Tree {
  const at = (...path: string[]): unknown => valueAt(model, path);
  if (at('recruitment', 'age') !== undefined && written.recruitment?.length === undefined)
    throw settingError(
      ['recruitment', 'length'],
      "missing; the size-only form cannot use the operating model's age",
    );
  const { initialF = 0, initialDepletion = 1, years } = asTree(model.history);
  const isFished = initialF !== 0 || initialDepletion !== 1;
  const hasTags = written.weights?.tags !== 0 && Object.keys(asTree(observation.tags)).length > 0;
  return withoutNulls({
    grid: model.grid,
    scheme: trueScheme(model),
    ...pick(model, 'mass', 'maturity', 'femaleShare', 'naturalMortality', 'naturalMortalityWalk'),
    growth: { ...asTree(model.growth), by: null },
    recruitment: { ...asTree(model.recruitment), age: null },
    ...pick(model, 'zones', 'movement'),
    fleets: mapValues(model.fleets, (fleet, name) =>
      fleetOf(
        { ...fleet, zones: fleet.zones ?? mapValues(model.zones, () => 1) },
        name,
        observation,
        Number(years),
      ),
    ),
    initialEffort: initialF === 'first-year' ? 1 : isFished ? (written.initialEffort ?? { start: 1 }) : 0,
    tags: hasTags ? mapValues(observation.tags, programmeOf) : null,
  });
}

function pick(tree: Tree, ...keys: string[]): Tree {
  return Object.fromEntries(keys.map((key) => [key, tree[key]]));
}

function mapValues(tree: unknown, change: (value: Tree, name: string) => unknown): Tree {
  return Object.fromEntries(
    Object.entries(asTree(tree)).map(([name, value]) => [
      name,
      change(isTree(value) ? value : { share: value }, name),
    ]),
  );
}

function fleetOf(fleet: Tree, name: string, observation: Tree, years: number): Tree {
  const effort = asTree(observation.effort);
  const errors = { ...asTree(observation.catch), ...asTree(valueAt(observation, ['catch', 'fleets', name])) };
  const toldCv = Number(typeof errors.reportedCv === 'number' ? errors.reportedCv : errors.cv);
  const groundOf = ({ availability, environment }: Tree): Tree => {
    const values = valueAt(environment, ['values']);
    return {
      availability,
      environment: isList(values) ? { ...asTree(environment), monthly: values.length !== years } : null,
    };
  };
  const grounds = Object.entries(
    mapValues(fleet.zones, (ground) =>
      withoutNulls({ ...groundOf(ground), share: effort.byZone ? null : ground.share }),
    ),
  ).filter(([, ground]) => Object.keys(asTree(ground)).length > 0);
  const deviations = asTree(fleet.effortDeviations);
  return {
    ...pick(fleet, 'selectivity', 'catchability', 'selectivityWalk', 'powerWalk'),
    eras: isList(fleet.eras) && fleet.eras.length > 0 ? fleet.eras : null,
    catchSd: Math.max(LEAST_CATCH_SD, logSdOf(toldCv)),
    season: effort.monthly ? null : fleet.season,
    zones: grounds.length > 0 ? Object.fromEntries(grounds) : null,
    ...groundOf(fleet),
    // An error in recorded effort is one more deviation between effort and F.
    effortDeviations: {
      ...deviations,
      sd: Math.hypot(Number(deviations.sd ?? 0), logSdOf(Number(effort.cv))),
    },
  };
}

function programmeOf(programme: Tree): Tree {
  const { reporting } = programme;
  return {
    ...pick(programme, 'initialSurvival', 'shedding', 'tagMortality'),
    ...(isTree(reporting) ? { fleetReporting: reporting } : { reporting }),
  };
}
