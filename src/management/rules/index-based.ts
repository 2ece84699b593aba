import { z } from 'zod';
import { settingError } from '../../settings/input-error.js';
import { nonNegative, orderedPair, positive, proportion, year } from '../../settings/schemas.js';
import type { Rule } from '../rule.js';
import {
  checkIndex,
  indexField,
  indexRatio,
  indexSeries,
  latest,
  logSlope,
  meanValue,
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
  advise({ data, lastAdvice }, { index, recentYears, earlierYears, maxIncrease, maxDecrease }) {
    const ratio = indexRatio(indexSeries(data, index), recentYears, earlierYears);
    return { catch: lastAdvice * Math.min(1 + maxIncrease, Math.max(1 - maxDecrease, ratio)) };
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
  advise: ({ data, lastAdvice }, settings) => ({
    catch:
      lastAdvice *
      Math.max(
        0,
        1 + settings.gain * logSlope(latest(indexSeries(data, settings.index), settings.slopeYears)),
      ),
  }),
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
  advise({ data, lastAdvice }, settings) {
    const series = indexSeries(data, settings.index);
    const [from, to] = settings.targetYears;
    const targetPoints = series.filter((point) => point.year >= from && point.year <= to);
    if (targetPoints.length === 0) throw new Error(`the index has no value from ${from} to ${to}`);
    const distance =
      meanValue(latest(series, settings.recentYears)) / (settings.targetFactor * meanValue(targetPoints)) - 1;
    const slope = logSlope(latest(series, settings.slopeYears));
    return {
      catch: lastAdvice * Math.max(0, 1 + settings.slopeGain * slope + settings.targetGain * distance),
    };
  },
};
