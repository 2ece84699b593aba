import { z } from 'zod';
import { settingError } from '../../settings/input-error.js';
import { nonNegative, orderedPair, positive, proportion, year } from '../../settings/schemas.js';
import type { Rule } from '../rule.js';
import {
  checkIndex,
  indexField,
  indexRatio,
  indexSeries,
  logSlope,
  meanValue,
  movedBy,
  recentValues,
} from './index-series.js';

export const ratioFields = {
  index: indexField,
  recentYears: z.int().min(1).default(2),
  earlierYears: z.int().min(1).default(3),
};

const twoOverThreeSettings = z.strictObject({
  ...ratioFields,
  maxIncrease: nonNegative.default(0.2),
  maxDecrease: proportion.default(0.2),
});

export const twoOverThree: Rule<z.infer<typeof twoOverThreeSettings>> = {
  type: 'two-over-three',
  description: 'The last advice times the last two index values over the three before, within 20%.',
  settings: twoOverThreeSettings,
  needs: ['index'],
  check: checkIndex,
  advise(situation, { index, recentYears, earlierYears, maxIncrease, maxDecrease }) {
    const ratio = indexRatio(recentValues(situation, index, recentYears + earlierYears), earlierYears);
    return movedBy(Math.min(1 + maxIncrease, Math.max(1 - maxDecrease, ratio)), situation);
  },
};

const slopeYears = z.int().min(2).default(5).describe('Index values in the slope.');
const slopeSettings = z.strictObject({ index: indexField, slopeYears, gain: nonNegative.default(0.4) });

export const indexSlope: Rule<z.infer<typeof slopeSettings>> = {
  type: 'index-slope',
  description: 'The last advice, moved by the slope of the log index.',
  settings: slopeSettings,
  needs: ['index'],
  check: checkIndex,
  advise: (situation, { index, gain, slopeYears: count }) =>
    movedBy(1 + gain * logSlope(recentValues(situation, index, count)), situation),
};

const targetSettings = z.strictObject({
  index: indexField,
  targetYears: orderedPair(year).describe('The first and last year whose mean index is the target.'),
  targetFactor: positive.default(1).describe('Multiplies that target.'),
  recentYears: z.int().min(1).default(3),
  slopeYears,
  slopeGain: nonNegative.default(0.2),
  targetGain: nonNegative.default(0.2),
});

export const indexTarget: Rule<z.infer<typeof targetSettings>> = {
  type: 'index-target',
  description: "The last advice, moved by the index's slope and by its distance from a target.",
  settings: targetSettings,
  needs: ['index'],
  check(settings, outline) {
    checkIndex(settings, outline);
    const [first, last] = outline.years;
    if (settings.targetYears[0] < first || settings.targetYears[1] > last) {
      throw settingError(['targetYears'], `expected years of the history, ${first} to ${last}`);
    }
  },
  advise(situation, settings) {
    const [from, to] = settings.targetYears;
    const targetPoints = indexSeries(situation.data, settings.index).filter(
      (point) => point.year >= from && point.year <= to,
    );
    if (targetPoints.length === 0) throw new Error(`the index has no value from ${from} to ${to}`);
    const points = recentValues(
      situation,
      settings.index,
      Math.max(settings.recentYears, settings.slopeYears),
    );
    const distance =
      meanValue(points.slice(-settings.recentYears)) / (settings.targetFactor * meanValue(targetPoints)) - 1;
    const slope = logSlope(points.slice(-settings.slopeYears));
    return movedBy(1 + settings.slopeGain * slope + settings.targetGain * distance, situation);
  },
};
