// Per-recruit analysis under the last year's fleet pattern, joined to a stock-recruitment curve of assumed steepness.
import { range } from 'd3-array';
import { KG_PER_TONNE } from '../../biology/growth.js';
import type { StockRecruitment } from '../../biology/stock-recruitment.js';
import { productOf, propagate, type Uncertain } from '../../numerics/uncertain.js';
import { equilibriumAt, findFmsy, MAX_F, perRecruit, type Schedule } from './per-recruit.js';
import type { Readings } from './readings.js';
import { sampledCohorts } from './ties.js';
import { unfishedRecruits } from '../unfished-recruits.js';

const FEWEST_PAIRS = 3;
const PEAK_STEP = 1e-3;

export interface ReferencePoints extends Record<'fmsy' | 'msy' | 'ssbmsy' | 'ssb0' | 'r0', Uncertain> {
  /** A further error in the log of all but fmsy. */
  readonly logScatter: number;
  readonly schedule: Schedule;
  readonly relation: StockRecruitment;
}

/** `ssb` and `recruits` are by year. Undefined, with a notice, if the fit has no reference points. */
export function referencePointsOf(
  readings: Readings,
  ssb: readonly Uncertain[],
  recruits: readonly Uncertain[],
  notices: string[],
): ReferencePoints | undefined {
  const { problem } = readings.fitted.model;
  const { ages, recruitment } = problem.biology;
  if (!recruitment) return undefined;
  const { inputs, scheduleOf } = lastPattern(readings);
  const relationOf = (schedule: Schedule): StockRecruitment => ({
    ...recruitment,
    r0: 1,
    phi0: perRecruit(schedule, 0).ssb,
  });
  const schedule = scheduleOf(inputs.map(({ value }) => value));
  const peak = findFmsy(schedule, relationOf(schedule));
  if (peak === 0) {
    notices.push(
      "There are no reference points, since the last year's fleet pattern gives no lasting yield.",
    );
    return undefined;
  }
  if (peak === MAX_F) notices.push(`Yield still rises at an F of ${MAX_F}, so MSY is taken there.`);
  const [fmsy, msy, ssbmsy, phi0] = propagate(inputs, (values) => {
    const moved = scheduleOf(values);
    const relation = relationOf(moved);
    const f = peak === MAX_F ? peak : stepToPeak((at) => equilibriumAt(moved, relation, at).yield, peak);
    const atPeak = equilibriumAt(moved, relation, f);
    return [f, atPeak.yield, atPeak.ssb, relation.phi0];
  });

  const isSampled = sampledCohorts(problem).slice(ages.length - 1);
  const pairs = range(ages[0], recruits.length)
    .filter((year) => isSampled[year])
    .map((year) => ({ ssb: ssb[year - ages[0]], recruits: recruits[year] }));
  const unfished = pairs.length < FEWEST_PAIRS ? undefined : unfishedRecruits(pairs, recruitment, phi0);
  if (!unfished) {
    notices.push(
      pairs.length < FEWEST_PAIRS
        ? `There are no reference points, since fewer than ${FEWEST_PAIRS} sampled recruitments have a fitted SSB.`
        : 'There are no reference points, since this steepness cannot give the fitted recruits from the fitted SSB.',
    );
    return undefined;
  }
  const { r0, logScatter } = unfished;
  return {
    fmsy,
    msy: productOf(msy, r0),
    ssbmsy: productOf(ssbmsy, r0),
    ssb0: productOf(phi0, r0),
    r0,
    logScatter,
    schedule,
    relation: { ...recruitment, r0: r0.value, phi0: phi0.value },
  };
}

/** The fitted values on which per-recruit analysis rests, and the schedule that any values of them give. */
function lastPattern(readings: Readings): {
  inputs: Uncertain[];
  scheduleOf: (values: readonly number[]) => Schedule;
} {
  const { problem, mortality } = readings.fitted.model;
  const { ages, plusGroup, spawningMass = [] } = problem.biology;
  const year = Math.max(...problem.fleets.map(({ fishes }) => fishes.lastIndexOf(true)));
  const level = readings.naturalMortality();
  const apical = readings.apicalF(year);
  const inTonnes = spawningMass.map((mass) => mass / KG_PER_TONNE);
  return {
    inputs: [
      level,
      apical,
      ...ages.flatMap((_, age) => [readings.fishing(year, age), readings.fishing(year, age, true)]),
    ],
    scheduleOf: ([meanMortality, largest, ...byAge]) => ({
      plusGroup,
      spawningMass: inTonnes,
      naturalMortality: ages.map((_, age) => (mortality.value[age] * meanMortality) / level.value),
      selectivity: ages.map((_, age) => byAge[2 * age] / largest),
      catchMass: ages.map((_, age) => byAge[2 * age] && byAge[2 * age + 1] / byAge[2 * age]),
    }),
  };
}

/** One Newton step, which follows a peak that has barely moved. */
function stepToPeak(curve: (x: number) => number, near: number): number {
  const step = PEAK_STEP * near;
  const [left, middle, right] = [curve(near - step), curve(near), curve(near + step)];
  const bend = left - 2 * middle + right;
  const move = (step * (left - right)) / (2 * bend);
  return bend < 0 && Math.abs(move) < near / 2 ? near + move : near;
}
