import type { KnownBiology } from '../data/known-biology.js';
import { once } from '../numerics/once.js';
import { pastHistory } from '../operating-models/past-history.js';
import type { Design } from '../scenarios/design.js';
import { designAt } from '../scenarios/draws.js';
import { findDistributions } from '../settings/distributions.js';
import { abridged } from '../settings/short-text.js';
import { asTree, type Tree } from '../settings/tree.js';
import { knownBiology } from './assumptions.js';

/** Any quantile but the median would do. This one is among those at which every cell is checked. */
const OTHER_SHARE = Math.SQRT1_2;

/**
 * Names each drawn setting of the stock that reaches an estimator or a rule through its default assumptions. That is
 * found by moving one draw at a time, and seeing which assumptions follow.
 */
export function toldDrawNotices(settings: Tree, seed: number): string[] {
  const drawn = findDistributions({ operatingModel: settings.operatingModel }).map(({ path }) =>
    path.join('.'),
  );
  if (drawn.length === 0) return [];
  const assumptionsWith = (moved?: string): Map<string, Tree> => {
    const design = designAt(settings, (setting) => (setting === moved ? OTHER_SHARE : 0.5));
    return assumptionsOf(
      design,
      knownBiology(
        design,
        once(() => pastHistory(design.stock, seed).truth()),
      ),
    );
  };
  const usual = assumptionsWith();
  if (usual.size === 0) return [];
  const moved = drawn.map(assumptionsWith);
  return [...usual].flatMap(([place, assumed]) => {
    const following = moved.map((others) => keysThatDiffer(assumed, others.get(place) ?? assumed));
    const told = drawn.filter((_, position) => following[position].length > 0);
    if (told.length === 0) return [];
    return (
      `${place} is told each replicate's draw of ${abridged(told)}. If that is meant to be unknown, ` +
      `give it its own ${abridged(following.flat())}.`
    );
  });
}

/** By path. One that cannot be set up is left out, since its fits fail with the reason. */
function assumptionsOf({ estimators, management }: Design, known: KnownBiology): Map<string, Tree> {
  const parts = [
    ...estimators.map(({ name, estimator, settings }) => ({
      place: `estimators.${name}`,
      part: estimator,
      settings,
    })),
    ...(management?.procedures ?? []).map(({ name, rule, ruleSettings }) => ({
      place: `management.procedures.${name}.rule`,
      part: rule,
      settings: ruleSettings,
    })),
  ];
  const assumptions = new Map<string, Tree>();
  for (const { place, part, settings } of parts) {
    try {
      if (part.assume) assumptions.set(place, asTree(part.assume(settings, known)));
    } catch {
      continue;
    }
  }
  return assumptions;
}

/** Beyond the rounding of an equilibrium that is found by iteration. */
function keysThatDiffer(left: Tree, right: Tree): string[] {
  const differs = (one: unknown, other: unknown): boolean => {
    if (typeof one === 'number' && typeof other === 'number')
      return Math.abs(one - other) > 1e-5 * Math.abs(one);
    if (typeof one !== 'object' || typeof other !== 'object')
      return typeof one !== 'function' && one !== other;
    return keysThatDiffer({ ...one }, { ...other }).length > 0;
  };
  return Object.keys(left).filter((key) => differs(left[key], right[key]));
}
