import { range, sum } from 'd3-array';
import { Matrix, solve } from 'ml-matrix';
import { dot } from '../../numerics/vectors.js';
import type { Recruiting } from './passage.js';

/** For each stratum, the SSB there that comes of one yearly recruit to each zone. */
export type Offspring = readonly Float64Array[];

/** A share of the ceiling on recruits, below which the stock counts as gone. */
const GONE = 1e-14;

/**
 * The zones' shares of recruitment in the stable equilibrium, given that SSB is linear in recruits. The curves are
 * concave, so Newton's method falls from their ceilings to that equilibrium, and never to one that lacks a viable zone.
 */
export function balanceZones(recruiting: Recruiting, offspring: Offspring): number[] {
  const { ceiling, halfSaturation } = recruiting;
  const zones = halfSaturation.length;
  let recruits = halfSaturation.map((_, zone) => sum(range(12), (month) => ceiling[month * zones + zone]));
  for (let step = 0; step < 200; step++) {
    const { slopes, intercepts } = tangent(recruiting, offspring, recruits);
    const next = Float64Array.from(
      solve(Matrix.eye(zones).sub(slopes), Matrix.columnVector(intercepts)).getColumn(0),
      (value) => Math.max(0, value),
    );
    if (sum(next) < GONE * sum(ceiling))
      return lastSurvivors(tangent(recruiting, offspring, new Float64Array(zones)).slopes);
    const fall = sum(recruits) - sum(next);
    recruits = next;
    if (fall <= 1e-13 * sum(next)) break;
  }
  return Array.from(recruits, (value) => value / sum(recruits));
}

/** Near these recruits by zone, the next generation is intercepts + slopes x recruits. */
function tangent(
  { ceiling, halfSaturation }: Recruiting,
  offspring: Offspring,
  recruits: Float64Array,
): { slopes: Matrix; intercepts: number[] } {
  const zones = recruits.length;
  const slopes = Matrix.zeros(zones, zones);
  const intercepts = new Array<number>(zones).fill(0);
  offspring.forEach((perRecruit, stratum) => {
    const zone = stratum % zones;
    const [half, ssb] = [halfSaturation[zone], dot(perRecruit, recruits)];
    intercepts[zone] += ceiling[stratum] * (half === 0 ? 1 : (ssb / (half + ssb)) ** 2);
    const slope = half && (ceiling[stratum] * half) / (half + ssb) ** 2;
    perRecruit.forEach((value, source) => slopes.set(zone, source, slopes.get(zone, source) + slope * value));
  });
  return { slopes, intercepts };
}

/** The shares of a vanishing stock: the leading eigenvector, by repeated squaring. */
function lastSurvivors(slopes: Matrix): number[] {
  let power = Matrix.eye(slopes.rows).add(Matrix.div(slopes, slopes.max() || 1));
  for (let squaring = 0; squaring < 40; squaring++) {
    power = power.mmul(power);
    power.div(power.sum());
  }
  return power.sum('row');
}
