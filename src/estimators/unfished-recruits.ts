import { sum } from 'd3-array';
import { expectedRecruits, type StockRecruitment } from '../biology/stock-recruitment.js';
import { findRoot } from '../numerics/roots.js';
import { dependingOn, type Uncertain } from '../numerics/uncertain.js';

/** R0 is sought within this many logs of the mean recruitment. */
const REACH = Math.log(1000);
const STEP = 1e-5;
const HIGHEST_AUTOCORRELATION = 0.8;

export interface SpawningPair {
  readonly ssb: Uncertain;
  readonly recruits: Uncertain;
}

export interface UnfishedRecruits {
  readonly r0: Uncertain;
  /** The further error in ln R0 from knowing the curve only through so many scattered recruitments. */
  readonly logScatter: number;
}

/** The R0 at which the curve gives the fitted recruits' total from the fitted SSB, if there is one. */
export function unfishedRecruits(
  pairs: readonly SpawningPair[],
  shape: Pick<StockRecruitment, 'curve' | 'steepness'>,
  phi0: Uncertain,
): UnfishedRecruits | undefined {
  const expected = (r0: number, ssb: number, phi = phi0.value): number =>
    expectedRecruits({ curve: shape.curve, steepness: shape.steepness, r0, phi0: phi }, ssb);
  const totalAt = (r0: number, phi?: number): number => sum(pairs, ({ ssb }) => expected(r0, ssb.value, phi));
  const total = sum(pairs, ({ recruits }) => recruits.value);
  const excess = (logR0: number): number => totalAt(Math.exp(logR0)) - total;
  const centre = Math.log(total / pairs.length);
  if (!(excess(centre - REACH) < 0 && excess(centre + REACH) > 0)) return undefined;
  const r0 = Math.exp(findRoot(excess, centre - REACH, centre + REACH));

  // The two totals stay equal as the inputs move, which gives R0's slopes.
  const perR0 = slopeOf((value) => totalAt(value), r0);
  const inputs = [phi0, ...pairs.flatMap(({ ssb, recruits }) => [ssb, recruits])];
  const slopes = [
    -slopeOf((phi) => totalAt(r0, phi), phi0.value) / perR0,
    ...pairs.flatMap(({ ssb }) => [-slopeOf((value) => expected(r0, value), ssb.value) / perR0, 1 / perR0]),
  ];
  const residuals = pairs.map(({ ssb, recruits }) => recruits.value - expected(r0, ssb.value));
  return { r0: dependingOn(r0, inputs, slopes), logScatter: errorOfTotal(residuals) / (perR0 * r0) };
}

function slopeOf(curve: (x: number) => number, at: number): number {
  return (curve(at * (1 + STEP)) - curve(at * (1 - STEP))) / (2 * STEP * at);
}

/** Of an AR(1) series about a fitted level. */
function errorOfTotal(residuals: readonly number[]): number {
  const squares = sum(residuals, (residual) => residual ** 2);
  if (squares === 0) return 0;
  const lagged = sum(residuals.slice(1), (residual, i) => residual * residuals[i]);
  const rho = Math.min(HIGHEST_AUTOCORRELATION, Math.max(0, lagged / squares));
  return Math.sqrt(((squares * residuals.length) / (residuals.length - 1)) * ((1 + rho) / (1 - rho)));
}
