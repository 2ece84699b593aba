export interface StockRecruitment {
  readonly curve: 'beverton-holt' | 'ricker';
  /** Unfished recruits, R0. */
  readonly r0: number;
  /** The share of R0 recruited at a fifth of SSB0. */
  readonly steepness: number;
  /** Unfished spawning biomass per recruit, so that SSB0 = R0 phi0. */
  readonly phi0: number;
}

/** Beverton-Holt: R = 4 h R0 d / (1 - h + (5h - 1) d). Ricker: R = R0 d (5h)^(1.25 (1 - d)). d = SSB/SSB0. */
export function expectedRecruits({ curve, r0, steepness, phi0 }: StockRecruitment, ssb: number): number {
  if (ssb <= 0) return 0;
  const depletion = ssb / (r0 * phi0);
  if (curve === 'ricker') return r0 * depletion * (5 * steepness) ** (1.25 * (1 - depletion));
  return (4 * steepness * r0 * depletion) / (1 - steepness + (5 * steepness - 1) * depletion);
}

/** The spawning biomass per recruit below which the stock cannot replace itself. */
export function crashSpawnersPerRecruit({ curve, steepness, phi0 }: StockRecruitment): number {
  return phi0 * (curve === 'ricker' ? (5 * steepness) ** -1.25 : (1 - steepness) / (4 * steepness));
}

/** The recruits R that solve R = expectedRecruits(R phi), for spawning biomass per recruit phi. */
export function equilibriumRecruits(relation: StockRecruitment, phi: number): number {
  const { curve, r0, steepness, phi0 } = relation;
  if (phi <= crashSpawnersPerRecruit(relation)) return 0;
  if (curve === 'ricker')
    return ((r0 * phi0) / phi) * (1 + Math.log(phi / phi0) / (1.25 * Math.log(5 * steepness)));
  return (r0 * (4 * steepness * phi - (1 - steepness) * phi0)) / ((5 * steepness - 1) * phi);
}
