import { z } from 'zod';
import type { Outlook } from '../../estimators/assessment.js';
import { nonNegative, positive } from '../../settings/schemas.js';
import type { Rule } from '../rule.js';

/** A rule that sets F from the assessment. The estimator's own dynamics turn that F into a catch. */
function fishingRule<Settings extends object>(
  rule: Pick<Rule<Settings>, 'type' | 'description' | 'settings'>,
  targetF: (outlook: Outlook, settings: Settings) => number,
): Rule<Settings> {
  return {
    ...rule,
    assessment: 'forecast',
    advise({ outlook }, settings) {
      if (!outlook) throw new Error('there is no assessment');
      return { catch: outlook.catchAt(targetF(outlook, settings)) };
    },
  };
}

/** 0 up to `from`, 1 from `to` on, and linear between. */
function ramp(value: number, from: number, to: number): number {
  if (value >= to) return 1;
  return value <= from ? 0 : (value - from) / (to - from);
}

const target = nonNegative.default(1).describe('The full F, as a multiple of the estimated FMSY.');

export const constantF = fishingRule(
  {
    type: 'constant-f',
    description: 'The catch at a fixed F.',
    settings: z
      .strictObject({
        target: nonNegative.optional().describe('A multiple of the estimated FMSY (1).'),
        f: nonNegative.optional().describe('Or F itself; for a production model, the harvest rate.'),
      })
      .refine((given) => given.target === undefined || given.f === undefined, 'give target or f, not both'),
  },
  ({ fmsy }, { target: multiple = 1, f }) => f ?? multiple * fmsy,
);

export const hockeyStick = fishingRule(
  {
    type: 'hockey-stick',
    description: 'F rises in a line from a floor at the limit to the target at the trigger.',
    settings: z
      .strictObject({
        target,
        trigger: positive.default(1),
        limit: nonNegative.default(0.4),
        floor: nonNegative.default(0.1).describe('F at and below the limit, as a multiple of FMSY.'),
        relativeTo: z
          .enum(['msy', 'unfished'])
          .default('msy')
          .describe('The biomass of which trigger and limit are multiples.'),
      })
      .refine(({ limit, trigger }) => limit <= trigger, 'limit must not exceed trigger')
      .refine((given) => given.floor <= given.target, 'floor must not exceed target'),
  },
  (outlook, { target: full, trigger, limit, floor, relativeTo }) => {
    const status = outlook.biomass / (relativeTo === 'msy' ? outlook.msyBiomass : outlook.unfishedBiomass);
    return outlook.fmsy * (floor + (full - floor) * ramp(status, limit, trigger));
  },
);

export const ices = fishingRule(
  {
    type: 'ices',
    description: 'F falls in proportion to SSB below a trigger.',
    settings: z.strictObject({
      target,
      trigger: positive.default(1).describe('Btrigger, as a multiple of the estimated SSBMSY.'),
    }),
  },
  ({ fmsy, biomass, msyBiomass }, settings) =>
    settings.target * fmsy * Math.min(1, biomass / (settings.trigger * msyBiomass)),
);

export const fortyTen = fishingRule(
  {
    type: 'forty-ten',
    description: 'No fishing at 10% of unfished SSB, and the full F from 40%.',
    settings: z
      .strictObject({
        target,
        trigger: positive.default(0.4).describe('SSB/SSB0 from which F is full.'),
        limit: nonNegative.default(0.1).describe('SSB/SSB0 at which fishing stops.'),
        ramp: z.enum(['f', 'catch']).default('f').describe('Which of the two falls in a line.'),
      })
      .refine(({ limit, trigger }) => limit <= trigger, 'limit must not exceed trigger'),
  },
  ({ fmsy, biomass, unfishedBiomass }, settings) => {
    const depletion = biomass / unfishedBiomass;
    const share = ramp(depletion, settings.limit, settings.trigger);
    const isCatchRamp = settings.ramp === 'catch' && share > 0 && share < 1;
    return settings.target * fmsy * share * (isCatchRamp ? settings.trigger / depletion : 1);
  },
);
