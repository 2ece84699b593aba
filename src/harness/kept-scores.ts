import type { Keep } from '../scenarios/keep.js';
import type { Score } from './scoring.js';

/** The part of one fit's sorted scores that the scenario keeps. */
export function keptScores(scores: readonly Score[], keep: Keep | undefined): readonly Score[] {
  if (!keep) return scores;
  const { quantities, years } = keep;
  return scores.filter(({ quantity, year }, position) => {
    if (quantities && !quantities.includes(quantity)) return false;
    if (!years || year === null) return true;
    return years === 'last' ? scores.at(position + 1)?.quantity !== quantity : years.includes(year);
  });
}

/** For whatever `keep` names that none of a replicate's fits gave, since it may be misspelt. */
export function keepNotices(scores: readonly Score[], { quantities = [], years = 'last' }: Keep): string[] {
  return [
    ...quantities.filter((name) => !scores.some(({ quantity }) => quantity === name)),
    ...(years === 'last' ? [] : years.filter((wanted) => !scores.some(({ year }) => year === wanted))),
  ].map((name) => `keep names ${name}, for which no fit gave a row.`);
}
