import { sum } from 'd3-array';
import { findRoot } from '../../numerics/roots.js';
import type { Recruiting } from './passage.js';
import type { ZoneRecruitment } from './rates.js';

/**
 * Beverton-Holt in each zone and month. `spawners` is the unfished SSB by stratum for one yearly recruit.
 * zeta = SSB0 (1 - h)/(5h - 1) takes the zone's mean SSB0 over its spawning season, and Psi is set so that
 * the unfished zone yields exactly its R0. Without seasons, Psi = 4 h R0/(5h - 1).
 */
export function recruitingOf(zones: readonly ZoneRecruitment[], spawners: Float64Array): Recruiting {
  const r0 = sum(zones, (zone) => zone.r0);
  const ceiling = new Float64Array(spawners.length);
  const halfSaturation = Float64Array.from(zones, ({ r0: zoneR0, steepness, season }, zone) => {
    const ssb = season.map((_, month) => r0 * spawners[month * zones.length + zone]);
    const half = (sum(season, (share, month) => share * ssb[month]) * (1 - steepness)) / (5 * steepness - 1);
    const saturation =
      half === 0 ? 1 : sum(season, (share, month) => (share * ssb[month]) / (half + ssb[month]));
    season.forEach((share, month) => (ceiling[month * zones.length + zone] = (share * zoneR0) / saturation));
    return half;
  });
  return { ceiling, halfSaturation };
}

export interface Replacement {
  /** Yearly recruits in equilibrium. Zero beyond Fcrash. */
  readonly recruits: number;
  /** Each stratum's share of them. */
  readonly shares: Float64Array;
  /** Positive while a rare stock would more than replace itself. */
  readonly viability: number;
}

/** Solves sum of ceiling x s/(zeta + R s) = 1 for the yearly recruits R, where s is SSB per yearly recruit. */
export function replacementOf({ ceiling, halfSaturation }: Recruiting, spawners: Float64Array): Replacement {
  const perRecruit = (stratum: number, recruits: number): number => {
    const half = halfSaturation[stratum % halfSaturation.length];
    if (ceiling[stratum] === 0) return 0;
    return ceiling[stratum] / (half === 0 ? recruits : half / spawners[stratum] + recruits);
  };
  const replaced = (recruits: number): number => {
    let total = 0;
    for (let stratum = 0; stratum < ceiling.length; stratum++) total += perRecruit(stratum, recruits);
    return total;
  };
  const most = sum(ceiling);
  const viability = 1 - 1 / Math.max(1e-9, replaced(0));
  // The reciprocal is nearly linear in R, and finite at R = 0.
  const recruits = viability > 0 ? findRoot((trial) => 1 / replaced(trial) - 1, 0, 2 * most) : 0;
  const total = replaced(recruits);
  const shares = ceiling.map((value, stratum) =>
    total > 0 ? perRecruit(stratum, recruits) / total : value / most,
  );
  return { recruits, shares, viability };
}
