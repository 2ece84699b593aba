// A first look at the stock, under even recruitment. It sets the scale of the search and the pools of classes, from
// the data alone, so that a warm start fits the same model as a cold one.
import { cumsum, least, range, sum } from 'd3-array';
import { unfishedPerRecruit } from './biology.js';
import type { Cohort } from './cohorts.js';
import type { FitData } from './fit-data.js';
import { rowsOf } from './grid.js';
import { recordModel, type Model } from './model.js';
import { pooledCatches, potentialCatch, unpooled } from './pooling.js';

export interface Pilot {
  /** The model to fit. */
  readonly model: Model;
  /** The log recruitment that the size of the catches suggests. */
  readonly base: number;
  /** The even log recruitment that fits best. */
  readonly level: number;
}

const LEAST_FISH_PER_RECRUIT = 1e-4;

export function evenRecruitment(cohorts: readonly Cohort[], level: number): Float64Array {
  return new Float64Array(cohorts.map(({ offset }) => level + offset));
}

export function pilotOf(data: FitData, cohorts: readonly Cohort[], recruitmentSd: number | 'none'): Pilot {
  const { catches, pooling, biology } = data;
  const isPooled = Object.values(pooling).some((value) => value > 0);
  const rough = recordModel(
    data,
    cohorts,
    recruitmentSd,
    isPooled ? pooledCatches(data, catches) : unpooled(catches),
  );
  const base = catchLevel(data);
  const bestOf = (levels: number[]): number =>
    least(levels, (trial: number) => rough.objective.value(evenRecruitment(cohorts, trial))) ?? base;
  const coarse = bestOf(range(10).map((step) => base + 0.6 * step));
  const level = bestOf(range(-3, 4).map((step) => coarse + 0.15 * step));
  if (!isPooled) return { model: rough, base, level };

  rough.tape.forward(evenRecruitment(cohorts, level));
  const { available, harvest } = rough.projection;
  const [fish, rates] = [available, harvest].map(({ value }) => rowsOf(value, biology.grid.classCount));
  const weights = fish.map((own, t) => potentialCatch(own, rates[t]));
  return { model: recordModel(data, cohorts, recruitmentSd, pooledCatches(data, weights)), base, level };
}

/** The log of the recruitment whose unfished stock, from the smaller sizes caught upwards, equals a mean year's catch. */
function catchLevel({ biology, catches, years }: FitData): number {
  const { classCount, starts } = biology.grid;
  const below = cumsum(range(classCount), (j: number) => sum(catches, (caught) => caught[j]));
  const total = below[classCount - 1];
  const smallest = below.findIndex((caught) => caught > total / 4);
  const fish = sum(unfishedPerRecruit(biology, years[0]).subarray(starts[smallest]));
  return Math.log(total / years.length / Math.max(fish, LEAST_FISH_PER_RECRUIT));
}
