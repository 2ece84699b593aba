import type { RandomStreams } from '../numerics/random-streams.js';
import { type Distribution, findDistributions, withDistributionHint } from '../settings/distributions.js';
import { rewritingProblems } from '../settings/input-error.js';
import { type Tree, updateAt, valueAt } from '../settings/tree.js';
import { type Design, designOf } from './design.js';

export interface Draw {
  readonly setting: string;
  readonly value: number;
}

/** A replicate's drawn values, and the design that follows from them. Making the design can throw. */
export type Designer = (streams: RandomStreams) => {
  readonly draws: readonly Draw[];
  readonly design: () => Design;
};

function withValues(
  settings: Tree,
  distributions: readonly Distribution[],
  values: readonly unknown[],
): Tree {
  return distributions.reduce(
    (tree, { path }, position) => updateAt(tree, path, () => values[position]) as Tree,
    settings,
  );
}

/** Without distributions, every replicate shares one design. */
export function designerOf(settings: Tree): Designer {
  const distributions = findDistributions(settings);
  let shared: Design | undefined;
  if (distributions.length === 0) return () => ({ draws: [], design: () => (shared ??= designOf(settings)) });
  return (streams) => {
    const draws = distributions.map(({ path, quantile }) => {
      const setting = path.join('.');
      return { setting, value: quantile(streams('draw', setting)()) };
    });
    const values = draws.map(({ value }) => value);
    return { draws, design: () => designOf(withValues(settings, distributions, values)) };
  };
}

/** The design with every distribution at its median. */
export function medianDesign(settings: Tree): Design {
  return designAt(settings, () => 0.5);
}

/** The design with each distribution, by its dotted path, at a quantile. */
export function designAt(settings: Tree, shareOf: (setting: string) => number): Design {
  const distributions = findDistributions(settings);
  return designOf(
    withValues(
      settings,
      distributions,
      distributions.map(({ path, quantile }) => quantile(shareOf(path.join('.')))),
    ),
  );
}

/**
 * Checks a cell with each distribution in turn at both ends and inside, the others at their medians.
 * Returns its settings with defaults filled in and distributions as written.
 */
export function checkCell(settings: Tree): Tree {
  const distributions = findDistributions(settings);
  const medians = distributions.map(({ quantile }) => quantile(0.5));
  const check = (values: readonly number[]): Design =>
    rewritingProblems(
      ({ path, reason }) => {
        const drawn = distributions.flatMap((distribution, position) => {
          const setting = distribution.path.join('.');
          const isSuspect = values[position] !== medians[position] || setting === path.join('.');
          return isSuspect ? [`${setting} can be drawn as ${values[position]}`] : [];
        });
        return drawn.length > 0
          ? { path, reason: `${reason} (${drawn.join('; ')}: narrow its distribution)` }
          : withDistributionHint(withValues(settings, distributions, values), { path, reason });
      },
      () => designOf(withValues(settings, distributions, values)),
    );
  const { resolved } = check(medians);
  distributions.forEach(({ quantile }, position) => {
    for (const share of [0, Math.SQRT1_2, 1]) check(medians.with(position, quantile(share)));
  });
  // A shorthand, such as a list for `fishing`, resolves to another shape, so such a part stays as written.
  return distributions.reduce((tree, { path }) => {
    const lost = path.findIndex((_, depth) => valueAt(tree, path.slice(0, depth + 1)) === undefined);
    const kept = lost < 0 ? path : path.slice(0, lost);
    return updateAt(tree, kept, () => valueAt(settings, kept)) as Tree;
  }, resolved);
}
