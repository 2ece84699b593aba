import { distance } from 'fastest-levenshtein';
import { z } from 'zod';
import { normalBelow, normalQuantile } from '../numerics/normal.js';
import { logSdOf } from '../numerics/random-streams.js';
import { findRoot } from '../numerics/roots.js';
import { special } from '../numerics/special-functions.js';
import { type SettingPath, type SettingProblem, under } from './input-error.js';
import { parseSettings } from './parse-settings.js';
import { exactlyOneOf, orderedPair, positive } from './schemas.js';
import { isList, isTree, valueAt } from './tree.js';

/** The value below which a share p of the draws fall. Drawing through it keeps a replicate's luck across cells. */
type Quantile = (p: number) => number;

const limits = { min: z.number().optional(), max: z.number().optional() };
const ordered: [(range: { min?: number; max?: number }) => boolean, string] = [
  ({ min = -Infinity, max = Infinity }) => min < max,
  'min must be below max',
];

function truncatedNormal(mean: number, sd: number, min: number, max: number): Quantile {
  // The lower tail holds its precision, so a range above the mean is mirrored into it.
  if (min > mean) {
    const mirrored = truncatedNormal(-mean, sd, -max, -min);
    return (p) => -mirrored(1 - p);
  }
  const [low, high] = [normalBelow((min - mean) / sd), normalBelow((max - mean) / sd)];
  if (high === 0) return () => max;
  return (p) => Math.min(max, Math.max(min, mean + sd * normalQuantile(low + p * (high - low))));
}

export const DISTRIBUTIONS: Readonly<Record<string, z.ZodType<Quantile>>> = {
  uniform: orderedPair(z.number()).transform(
    ([low, high]): Quantile =>
      (p) =>
        low + p * (high - low),
  ),
  logUniform: orderedPair(positive).transform(
    ([low, high]): Quantile =>
      (p) =>
        low * (high / low) ** p,
  ),
  normal: z
    .strictObject({ mean: z.number(), sd: positive, ...limits })
    .refine(...ordered)
    .transform(({ mean, sd, min = -Infinity, max = Infinity }) => truncatedNormal(mean, sd, min, max)),
  lognormal: z
    .strictObject({
      median: positive,
      sd: positive.optional(),
      cv: positive.optional(),
      min: positive.optional(),
      max: positive.optional(),
    })
    .refine(...exactlyOneOf('sd', 'cv'))
    .refine(...ordered)
    .transform(({ median, sd, cv = 0, min = 0, max = Infinity }): Quantile => {
      const logarithm = truncatedNormal(Math.log(median), sd ?? logSdOf(cv), Math.log(min), Math.log(max));
      return (p) => Math.min(max, Math.max(min, Math.exp(logarithm(p))));
    }),
  beta: z
    .strictObject({ a: positive, b: positive, min: z.number().default(0), max: z.number().default(1) })
    .refine(...ordered)
    .transform(
      ({ a, b, min, max }): Quantile =>
        (p) =>
          min + (max - min) * findRoot((x) => special().incbet(a, b, x) - p, 0, 1),
    ),
  choice: z
    .array(z.number())
    .min(1)
    .transform((values): Quantile => {
      const sorted = values.toSorted((left, right) => left - right);
      return (p) => sorted[Math.floor(p * sorted.length)];
    }),
};

/** Draws are kept this far from 0 and 1 (six SDs of a normal), so that their whole range can be checked. */
const TAIL_PROBABILITY = 1e-9;

export interface Distribution {
  readonly path: SettingPath;
  readonly quantile: Quantile;
}

/** A map whose only key names a distribution, such as `{ uniform: [0.3, 0.5] }`. */
export function isDistribution(value: unknown): boolean {
  if (!isTree(value)) return false;
  const keys = Object.keys(value);
  return keys.length === 1 && Object.hasOwn(DISTRIBUTIONS, keys[0]);
}

/** Every distribution that stands for a number in the settings. */
export function findDistributions(value: unknown, path: SettingPath = []): Distribution[] {
  if (isList(value)) return value.flatMap((item, index) => findDistributions(item, [...path, index]));
  if (!isTree(value)) return [];
  const entries = Object.entries(value);
  if (!isDistribution(value))
    return entries.flatMap(([key, item]) => findDistributions(item, [...path, key]));
  const [[name, parameters]] = entries;
  const quantile = under([...path, name], () => parseSettings(DISTRIBUTIONS[name], parameters));
  return [{ path, quantile: (p) => quantile(Math.min(1 - TAIL_PROBABILITY, Math.max(TAIL_PROBABILITY, p))) }];
}

/** Adds the form of a distribution to a problem that looks like a miswritten one. */
export function withDistributionHint(settings: unknown, { path, reason }: SettingProblem): SettingProblem {
  const names = Object.keys(DISTRIBUTIONS);
  const isAttempt = reason.startsWith('unknown key')
    ? names.some((name) => distance(name, String(path.at(-1))) <= name.length / 3)
    : reason.startsWith('expected a number') && isTree(valueAt(settings, path));
  const hint = `a distribution is a map with a single key, one of ${names.join(', ')}`;
  return { path, reason: isAttempt ? `${reason} (${hint})` : reason };
}
