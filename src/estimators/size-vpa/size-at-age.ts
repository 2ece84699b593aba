import { sum } from 'd3-array';
import { lengthAtAge } from '../../biology/growth.js';
import { normalClassShares } from '../../numerics/normal.js';
import { settingError } from '../../settings/input-error.js';
import type { GrowthSettings } from './settings.js';

/** One age of the unfished stock, by class. Class 0 holds every fish below the data's first edge. */
export interface SizeAtAge {
  /** U[i, j]. */
  readonly shares: Float64Array;
  /** The mean length of the age's fish in each class. */
  readonly lengths: Float64Array;
}

const SHARE_TOLERANCE = 0.01;

/** The middle of each class, from class 0. An open-ended class is taken to be as wide as its neighbour. */
export function classLengths(edges: readonly number[]): Float64Array {
  const last = edges.length - 1;
  const bounds = [Math.max(0, 2 * edges[0] - edges[1]), ...edges, 2 * edges[last] - edges[last - 1]];
  return Float64Array.from(bounds.slice(1), (upper, j) => (bounds[j] + upper) / 2);
}

/** `edges` are the lower edges of the data's classes, which are the model's classes from 1 on. */
export function sizesAtAge(
  growth: GrowthSettings,
  ages: readonly number[],
  edges: readonly number[],
): SizeAtAge[] {
  if (growth.shares) return suppliedSizes(growth.shares, edges);
  if (growth.linf === undefined && growth.lengths === undefined)
    throw settingError(['growth'], 'give linf and k, or lengths, or shares');
  if (growth.sd === undefined && growth.cv === undefined)
    throw settingError(['growth'], 'give the spread of length at age, as sd or cv');
  return normalLengths(growth, ages).map(({ mean, sd }) => normalSize(mean, sd, edges));
}

function normalLengths(
  { linf = NaN, k = NaN, t0 = 0, lengths, sd, cv = NaN, scale = 1 }: GrowthSettings,
  ages: readonly number[],
): { mean: number; sd: number }[] {
  return ages.map((age, i) => {
    const mean = lengths?.[i] ?? lengthAtAge({ linf, k, t0 }, age);
    return { mean: scale * mean, sd: scale * (Array.isArray(sd) ? sd[i] : (sd ?? cv * mean)) };
  });
}

function normalSize(mean: number, sd: number, edges: readonly number[]): SizeAtAge {
  const bounds = [-Infinity, ...edges, Infinity];
  const shares = normalClassShares(mean, sd, bounds.slice(0, -1));
  const density = (edge: number): number =>
    Math.exp(-0.5 * ((edge - mean) / sd) ** 2) / Math.sqrt(2 * Math.PI);
  const lengths = shares.map((share, j) =>
    share > 0 && sd > 0 ? mean + (sd * (density(bounds[j]) - density(bounds[j + 1]))) / share : mean,
  );
  return { shares, lengths };
}

function suppliedSizes(rows: readonly (readonly number[])[], edges: readonly number[]): SizeAtAge[] {
  const lengths = classLengths(edges);
  return rows.map((row, i) => {
    const [path, total] = [['growth', 'shares', i], sum(row)];
    if (row.length !== lengths.length) {
      throw settingError(
        path,
        `expected ${lengths.length} shares, one for fish below ${edges[0]} cm and one for each class of the lengths table, got ${row.length}`,
      );
    }
    if (Math.abs(total - 1) > SHARE_TOLERANCE)
      throw settingError(path, `expected shares that sum to 1, got ${total.toPrecision(4)}`);
    return { shares: Float64Array.from(row, (share) => share / total), lengths };
  });
}
