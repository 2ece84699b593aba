import type { Keep } from '../scenarios/keep.js';
import type { Target } from '../statistics/bias-accumulator.js';

/** The part of one fit's sorted scores, or of one truth, that the scenario keeps. */
export function keptScores<Row extends Target>(
  scores: readonly Row[],
  keep: Keep | undefined,
): readonly Row[] {
  if (!keep) return scores;
  const { quantities, years } = keep;
  return scores.filter(({ quantity, year }, position) => {
    if (quantities && !quantities.includes(quantity)) return false;
    if (!years || year === null) return true;
    return years === 'last' ? scores.at(position + 1)?.quantity !== quantity : years.includes(year);
  });
}

/** For whatever `keep` names that none of a replicate's fits gave, since it may be misspelt. */
export function keepNotices(
  scores: readonly Target[],
  { quantities = [], years = 'last' }: Keep,
  source = 'fit',
): string[] {
  return [
    ...quantities.filter((name) => !scores.some(({ quantity }) => quantity === name)),
    ...(years === 'last' ? [] : years.filter((wanted) => !scores.some(({ year }) => year === wanted))),
  ].map((name) => `keep names ${name}, for which no ${source} gave a row.`);
}
