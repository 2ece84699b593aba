import {
  findReferenceState,
  MSY_AT_CAP_NOTICE,
  type EquilibriumCurve,
  type EquilibriumPoint,
} from '../../biology/equilibrium.js';
import type { StockRecruitment } from '../../biology/stock-recruitment.js';
import { dot } from '../../numerics/vectors.js';
import { unfishedRecruits } from '../unfished-recruits.js';
import type { Cohort } from './cohorts.js';
import { fishingMortality, fishingPattern, patternTail, type Band, type FishedYear } from './fishing.js';
import type { FitData } from './fit-data.js';
import { equilibriumCurve, followPeak, productionOf, type Production } from './reference-points.js';
import type { SizeVpaSettings } from './settings.js';

const FEWEST_PAIRS = 3;

export interface Reference {
  readonly production: Production;
  readonly relation: StockRecruitment;
  /** F by class, of which efforts are multiples. */
  readonly pattern: Float64Array;
  readonly ssb0: number;
  /** A further error in the log of all but FMSY, from the scatter of recruits about the curve. */
  readonly logScatter: number;
  readonly msy: EquilibriumPoint;
}

/** The fitted stock. Its arrays are the tape's, so they follow each replay. */
export interface FittedStock {
  readonly recruits: Float64Array;
  readonly years: readonly FishedYear[];
  /** Each year's, chosen once at the optimum. */
  readonly bands: readonly Band[];
}

/**
 * Gives the reference points of the last replay, from its recruits, its SSB by year and the pattern of the last year
 * with a catch. It is set up at the optimum and holds near it. Undefined, with a notice, where there are none.
 */
export function referenceOf(
  stock: FittedStock,
  { biology, catches, catchYears: years }: FitData,
  cohorts: readonly Cohort[],
  { steepness, recruitmentCurve = 'beverton-holt' }: SizeVpaSettings,
  notices: string[],
): ((ssb: readonly number[]) => Reference | undefined) | undefined {
  const { grid, ages, mass, catchMass, spawningMass } = biology;
  if (!mass || !catchMass || !spawningMass || steepness === undefined) return undefined;
  const shape = { curve: recruitmentCurve, steepness };
  const last = catches.findLastIndex((caught) => caught.some((fish) => fish > 0));
  const [fished, band] = [stock.years[last], stock.bands[last]];
  const survival = biology.survivalIn(years[years.length - 1]);
  const production = productionOf({ grid, survival, mass, spawningMass, band }, catchMass);
  const phi0 = dot(production.perRecruit(new Float64Array(grid.classCount)), spawningMass);
  const tail = patternTail(grid, biology.lengths, fished);
  const spawned = cohorts.filter(
    ({ age, year, isSeen }) => age === 0 && year >= ages[0] && year < years.length && isSeen,
  );

  if (spawned.length < FEWEST_PAIRS) {
    notices.push(
      `There are no reference points, since fewer than ${FEWEST_PAIRS} seen recruitments have a fitted SSB.`,
    );
    return undefined;
  }

  const equilibria = (
    ssb: readonly number[],
  ): (Omit<Reference, 'msy'> & { curve: EquilibriumCurve }) | undefined => {
    const pairs = spawned.map(({ year }) => ({
      ssb: { value: ssb[year - ages[0]] },
      recruits: { value: stock.recruits[year] },
    }));
    const unfished = unfishedRecruits(pairs, shape, { value: phi0 });
    const [pattern, f] = [fishingPattern(grid, tail, fished), fishingMortality(band, fished)];
    if (!unfished || !(f > 0)) return undefined;
    const relation = { ...shape, r0: unfished.r0.value, phi0 };
    const curve = equilibriumCurve(production, relation, pattern, f);
    return {
      production,
      relation,
      pattern,
      ssb0: relation.r0 * phi0,
      logScatter: unfished.logScatter,
      curve,
    };
  };
  const atOptimum = equilibria(stock.years.map((year) => dot(year.numbers, spawningMass)));
  if (!atOptimum) {
    notices.push(
      'There are no reference points, since no curve of this steepness gives the fitted recruits from the fitted SSB.',
    );
    return undefined;
  }
  const { msy, msyAtCap } = findReferenceState(atOptimum.curve);
  if (msyAtCap) notices.push(MSY_AT_CAP_NOTICE);
  return (ssb) => {
    const found = equilibria(ssb);
    if (!found) return undefined;
    const { curve } = found;
    return { ...found, msy: curve.at(msyAtCap ? curve.maxEffort : followPeak(curve, msy.effort)) };
  };
}
