import { deviation, mean, sum } from 'd3-array';
import { expectedRecruits, type StockRecruitment } from '../biology/stock-recruitment.js';
import { unfishedRecruits } from '../estimators/unfished-recruits.js';
import { dot } from '../numerics/vectors.js';
import { settingError } from '../settings/input-error.js';
import type { AcceptedFit } from './accepted-fit.js';

const FEWEST_RECRUITMENTS = 5;
const MOST_PASSES = 50;

export interface HistoricalRecruitment {
  readonly r0: number;
  /** The SD of ln R0 that is left when the history is known, since its recruitments are few and scattered. */
  readonly logScatter: number;
  readonly sd: number;
  readonly autocorrelation: number;
}

/**
 * The R0 at which the curve gives the known recruitments' total, and their scatter about it. The unknown ones add
 * to later SSB, so they are put on the curve, and the two are settled in turn.
 */
export function historicalRecruitment(
  { recruitments, stateAt, problem }: AcceptedFit,
  drawn: Float64Array,
  shape: Omit<StockRecruitment, 'r0'>,
  spawningMass: Float64Array,
): HistoricalRecruitment {
  const [lag] = problem.biology.ages;
  const all = recruitments.map((recruitment, year) => ({ ...recruitment, year }));
  const known = all.filter(({ isKnown, year }) => isKnown && year >= lag);
  const unknown = all.filter(({ isKnown }) => !isKnown);
  if (known.length < FEWEST_RECRUITMENTS) {
    throw settingError(
      ['data'],
      `R0 needs ${FEWEST_RECRUITMENTS} well-known recruitments with a fitted SSB, and the fit has ${known.length}`,
    );
  }
  const point = drawn.slice();
  for (const { slot } of unknown) point[slot] = mean(known, (other) => drawn[other.slot]) ?? NaN;
  for (let pass = 0, previous = NaN; pass < MOST_PASSES; pass++) {
    const ssb = stateAt(point).numbers.map((numbers) => dot(numbers, spawningMass));
    const parents = (year: number): number => ssb[Math.max(0, year - lag)];
    const pairs = known.map(({ slot, year }) => ({
      ssb: { value: parents(year) },
      recruits: { value: Math.exp(point[slot]) },
    }));
    const unfished = unfishedRecruits(pairs, shape, { value: shape.phi0 });
    if (!unfished) break;
    const r0 = unfished.r0.value;
    const logExpected = (year: number): number => Math.log(expectedRecruits({ ...shape, r0 }, parents(year)));
    if (Math.abs(r0 / previous - 1) < 1e-8) {
      const residuals = new Map(known.map(({ slot, year }) => [year, point[slot] - logExpected(year)]));
      return { r0, logScatter: unfished.logScatter, ...scatterOf(residuals) };
    }
    for (const { slot, year } of unknown) point[slot] = logExpected(year);
    previous = r0;
  }
  throw settingError(
    ['recruitment', 'steepness'],
    'no R0 gives the fitted recruits from the fitted SSB. Raise it, or check mass and maturity',
  );
}

/** Of log residuals by year. Only neighbouring years count towards the autocorrelation. */
function scatterOf(
  residuals: ReadonlyMap<number, number>,
): Pick<HistoricalRecruitment, 'sd' | 'autocorrelation'> {
  const centre = mean(residuals.values()) ?? 0;
  const centred = (year: number): number => (residuals.get(year) ?? centre) - centre;
  const squares = sum(residuals.keys(), (year) => centred(year) ** 2);
  const lagged = sum(residuals.keys(), (year) => centred(year) * centred(year - 1));
  return { sd: deviation(residuals.values()) ?? 0, autocorrelation: squares && lagged / squares };
}
